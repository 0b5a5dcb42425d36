#include "synoptics_ansi/layout.hpp"

#include <fmt/core.h>

#include <map>
#include <random>

#include "core/base/text.hpp"
#include "core/base/text_file.hpp"
#include "tests/support/bench.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"

namespace cuisine::test {
namespace {

using synoptics::Picture;

/// A one-chain plant of seeded shape, with silos, tanks and mains.
class MadePlant {
 public:
  MadePlant(unsigned seed, unsigned products, unsigned tanks) : random_(seed) {
    padding_ = std::string(random_() % 3 == 0 ? 20 : random_() % 4, 'N');
    add("vessels", name("M", 0),
        fmt::format(R"("kind":"mixer","volume_l":4000,"low_probe":{{"in":"{}","at_pct":0.1}})",
                    bit()));
    add("vessels", "DRAIN", R"("kind":"drain")");
    table("DM", "STAMEL",
          fmt::format(R"("vessel":"{}","low_speed":"{}")", name("M", 0), device("AG", 0, "motor")));
    for (unsigned i = 0; i < products; ++i) add_supply(i);
    add_tanks(tanks);
  }

  Plant load() {
    std::string text = fmt::format(
        R"({{"format":1,"name":"made","chains":{{"1":{{"title":"#1 | ▽","mixer":"{}","products":{{{}}}}}}})",
        name("M", 0), join(feeds_, ","));
    for (const auto& [section, entries] : sections_) {
      text += fmt::format(R"(,"{}":{{{}}})", section, join(entries, ","));
    }
    return load_plant(scratch_.write("plant.json", text + "}"));
  }

  std::string steps;  ///< Of a formula that doses every product.

 private:
  std::string name(const std::string& stem, unsigned i) const {
    // A vessel's name must leave room for those of its sensors.
    return fmt::format("{}{}{}", stem, padding_.substr(0, stem.size() == 1 ? 14 : 20), i);
  }
  std::string bit() {
    ++bits_;
    return fmt::format("{},{}", bits_ / 16, bits_ % 16);
  }
  void add(const std::string& section, const std::string& key, const std::string& members) {
    sections_[section].push_back(fmt::format(R"("{}":{{{}}})", key, members));
  }
  void table(const std::string& key, const std::string& module, const std::string& members) {
    add("tables", key, fmt::format(R"("module":"{}","chain":1,{})", module, members));
  }
  void pipe(const std::vector<std::string>& path) {
    add("pipes", fmt::format("P{}", sections_["pipes"].size()),
        fmt::format(R"("path":["{}"],"kg_per_min":60)", join(path, "\",\"")));
  }
  std::string device(const std::string& stem, unsigned i, const std::string& kind) {
    add("devices", name(stem, i),
        fmt::format(R"("kind":"{0}","in":"{1}","out":"{1}")", kind, bit()));
    return name(stem, i);
  }
  std::string tank(const std::string& key, const std::string& members) {
    add("vessels", key,
        fmt::format(R"({},"volume_l":9000,"level":{{"channel":{},"at_0v":-50,"at_5v":200}})",
                    members, channels_++));
    table("D" + key, "BACSTD", fmt::format(R"("vessel":"{}")", key));
    return key;
  }

  std::string hopper(unsigned i) {
    if (!hopper_.empty() && random_() % 2 == 0) return hopper_;
    hopper_ = name("H", i);
    add("vessels", hopper_,
        fmt::format(
            R"("kind":"hopper","volume_l":900,"weight":{{"channel":{},"at_0v":-20,"at_5v":500}})",
            channels_++));
    table("D" + hopper_, "DOSTRE",
          fmt::format(R"("vessel":"{}","valve":"{}")", hopper_, device("HV", i, "valve")));
    pipe({hopper_, name("HV", i), name("M", 0)});
    return hopper_;
  }

  void add_supply(unsigned i) {
    const std::string product = fmt::format("PRO{}", static_cast<char>('A' + i));
    const auto kind = random_() % 5;
    const std::string into = kind < 2 ? hopper(i) : name("M", 0);
    const std::string source = name("S", i);
    const std::string valve = device("V", i, "valve");
    const std::string holds = fmt::format(R"("product":"{}")", product);
    std::string members = fmt::format(R"({},"outlets":{{"{}":"{}"}})", holds, into, valve);
    add("products", product, R"("format":"000,0")");
    if (kind >= 2) {
      add("meters", product,
          fmt::format(R"("counter":{},"at":"{}","kg_per_100_pulses":5)", i, valve));
      members += fmt::format(R"(,"meter":"{}")", product);
    }
    if (kind < 2) {
      tank(source, R"("kind":"silo","fill_pct":60,)" + holds);
      table("C" + product, "CIREXT",
            fmt::format(R"({},"silo":"{}","extractor":"{}")", members, source,
                        device("E", i, "motor")));
      pipe({source, name("E", i), valve, into});
    } else if (kind < 4) {
      tank(source, R"("kind":"tank","fill_pct":60,)" + holds);
      members += fmt::format(R"(,"tank":"{}","tank_valve":"{}")", source, device("TV", i, "valve"));
      members += fmt::format(R"(,"pump":"{}")", device("P", i, "pump"));
      members += fmt::format(R"(,"return_valve":"{}")", device("RV", i, "valve"));
      table("C" + product, "CIRDBA", members);
      pipe({source, name("TV", i), name("P", i), valve, into});
      pipe({source, name("TV", i), name("P", i), name("RV", i), source});
    } else {
      add("vessels", source, R"("kind":"mains",)" + holds);
      table("C" + product, "CIRMIN", members);
      pipe({source, valve, into});
    }
    feeds_.push_back(fmt::format(
        R"("{0}":{{"circuit":"C{0}","into":"{1}","in_flight_kg":0.5,"tolerance_kg":5}})", product,
        into));
    steps += fmt::format(fmt::runtime(kind < 2 ? "{0}=20 {0}< {0}^ " : "{0}=20 {0}^ "), product);
  }

  void add_tanks(unsigned count) {
    const std::string bottom = device("BV", 0, "valve");
    std::vector<std::string> outlets;
    for (unsigned i = 0; i <= count; ++i) {
      const std::string to = i < count ? tank(name("T", i), R"("kind":"tank")") : "DRAIN";
      outlets.push_back(fmt::format(R"(["{}","{}"])", to, device("OV", i, "valve")));
      pipe({name("M", 0), bottom, name("OV", i), to});
    }
    table("DOUT", "VIDTUL",
          fmt::format(R"("mixer":"{}","bottom_valve":"{}","outlets":[{}])", name("M", 0), bottom,
                      join(outlets, ",")));
  }

  std::mt19937 random_;
  Scratch scratch_;
  std::string padding_;
  std::string hopper_;
  std::map<std::string, std::vector<std::string>> sections_;
  std::vector<std::string> feeds_;
  int bits_ = 0;
  int channels_ = 0;
};

bool has(const std::string& text, const std::string& part) { return occurrences(text, part) > 0; }

/// Whether every cell of the route is full, and there is one.
bool is_full(const synoptics::Trace& trace, const Screen& screen) {
  return !trace.cells.empty() && std::ranges::all_of(trace.cells, [&](synoptics::Spot spot) {
    return screen.at(spot.column, spot.row).ink == Ink::product;
  });
}

}  // namespace

TEST_CASE("layout: a small plant is shown whole") {
  for (unsigned seed = 0; seed < 96; ++seed) {
    const Plant plant = MadePlant(seed, 1 + seed % 8, 1 + seed / 8 % 4).load();
    Bench bench(plant);
    const std::string text = synoptics::lay_out(bench.kitchen, 1);
    INFO(seed << "\n" << text);
    const Picture& picture = bench.engine.gallery().all().at(1);
    CHECK(picture.title == "CHAIN 1  #1 | ▽");
    CHECK(bench.engine.gallery().unshown().empty());
    CHECK_FALSE(has(text, "NOT SHOWN"));
    CHECK(picture.traces.size() == plant.pipes.size());
    CHECK(picture.gauges.size() ==
          static_cast<std::size_t>(std::ranges::count_if(plant.vessels, &Vessel::bounded)));
    for (const Product& product : plant.products) CHECK(has(text, "dosed:1:" + product.name));
  }
}

TEST_CASE("layout: a large plant keeps its pipes, and says what is left out") {
  for (unsigned seed = 0; seed < 90; ++seed) {
    const Plant plant = MadePlant(seed, 9 + seed % 16, 1 + seed % 7).load();
    Bench bench(plant);
    const std::string text = synoptics::lay_out(bench.kitchen, 1);
    INFO(seed << "\n" << text);
    const Picture& picture = bench.engine.gallery().all().at(1);
    const std::string note = picture.art.row_text(Pictures::rows - 1);
    CHECK(has(text, "impeller:"));
    CHECK(picture.traces.size() >= 9);
    CHECK((bench.engine.gallery().unshown().empty() || note.starts_with("NOT SHOWN: ")));
    for (const Product& product : plant.products) {
      const bool shown = has(text, "dosed:1:" + product.name);
      CHECK((shown || (plant.products.size() > 17 && has(note, product.name))));
    }
  }
}

TEST_CASE("layout: the pipe of each supply and of the outlet fills during a batch") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    MadePlant made(seed, 1 + seed, 2);
    const Plant plant = made.load();
    Bench bench(plant);
    INFO(seed << "\n" << synoptics::lay_out(bench.kitchen, 1));
    const Picture& picture = bench.engine.gallery().all().at(1);
    std::vector<synoptics::Trace> empty = picture.traces;
    const VesselId tank = bench.chain(1).equipment().outlet().destinations().front().vessel;
    std::erase_if(empty, [&](const synoptics::Trace& trace) {
      const bool from_mixer = trace.route.from == plant.chain(1).mixer;
      return trace.route.from == trace.route.to || (from_mixer && trace.route.to != tank);
    });
    REQUIRE(empty.size() > plant.products.size());
    for (const auto& trace : empty) CHECK_FALSE(is_full(trace, picture.draw(bench.kitchen)));
    bench.start(1, plant.vessels[tank].name, made.steps + "'CRY< 'CRY^");
    bench.until([&] {
      const Screen screen = picture.draw(bench.kitchen);
      std::erase_if(empty, [&](const synoptics::Trace& trace) { return is_full(trace, screen); });
      return empty.empty() || bench.chain(1).t() == nullptr;
    });
    CHECK(empty.empty());
  }
}

TEST_CASE("layout: without its pictures, every chain of tbm has one at its number") {
  Bench bench;
  const Scratch scratch;
  const synoptics::Gallery gallery(scratch / "none", bench.kitchen);
  CHECK(gallery.numbers() == std::vector{1, 2, 3, 4, 5, 6, 7, 20});
  for (const Chain& chain : tbm().chains) {
    const std::string text = synoptics::lay_out(bench.kitchen, chain.number);
    INFO(text);
    CHECK(gallery.showing({.chain = chain.number}) == chain.picture);
    CHECK(occurrences(text, "dosed:") == std::ssize(chain.feeds));
    CHECK(has(text, chain.mixer ? "impeller:" : "activity:"));
    CHECK(has(text, "level:"));
  }
}

TEST_CASE("layout: a route that cuts across the drawing costs a device, and the picture says so") {
  const Scratch scratch;
  std::string text = read_text_file(source_path("tests/plants/annex/plant.json"));
  text.insert(text.find(R"("SLOW")"),
              R"("CROSS": {"path": ["S1", "ES1", "S2.5", "H1"], "kg_per_min": 1},)");
  const Plant plant = load_plant(scratch.write("plant.json", text));
  Bench bench(plant);
  CHECK(bench.engine.gallery().all().at(1).art.row_text(20) == "NOT SHOWN: ES1");
}

TEST_CASE("layout: a chain that names no picture takes a free number, unless it is drawn") {
  Bench bench(annex());
  const Scratch scratch;
  scratch.write("01.pic", "title: NOTICES\n");
  const synoptics::Gallery beside(scratch / "", bench.kitchen);
  CHECK(beside.numbers() == std::vector{1, 2});
  CHECK(beside.showing({.chain = 1}) == 2);
  scratch.write("07.pic", "title: MINE\n##### | weight:K1\n");
  const synoptics::Gallery drawn(scratch / "", bench.kitchen);
  CHECK(drawn.numbers() == std::vector{1, 7});
  CHECK(drawn.showing({.chain = 1}) == 7);
}

}  // namespace cuisine::test
