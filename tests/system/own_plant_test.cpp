#include <filesystem>

#include "core/base/text.hpp"
#include "core/base/text_file.hpp"
#include "core/plant/plant.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace cuisine::test {

namespace fs = std::filesystem;

TEST_CASE("own plant: at a terminal it asks, and asks again after a wrong answer") {
  const Scratch scratch;
  OnTerminal terminal({program_path(), "plant", "new", scratch / "dairy"}, 160, 40);
  for (const auto& [prompt, answer] : std::vector<std::pair<std::string, std::string>>{
           {"name [dairy]:", ""},
           {"Its ingredients", "milk:meterd"},
           {"did you mean metered?", "milk:metered, sugar:weighed"},
           {"litres [1000]:", "5"},
           {"? give a whole number from 50 to 15000", "400"},
           {"heats the mixer [no]:", "maybe"},
           {"? answer yes or no", "y"},
           {"can fill [2]:", "3"},
           {"its mixer [1]:", "2"}}) {
    terminal.wait_for(prompt);
    terminal.type(answer + "\r");
  }
  REQUIRE(terminal.wait_for_exit() == 0);
  const Plant plant = load_plant(scratch / "dairy");
  CHECK(plant.name == "dairy");
  CHECK(join(plant.products.names(), " ") == "MILK SUGA");
  CHECK(plant.vessels[plant.chain(2).mixer].volume_l == 400);
  CHECK(plant.vessels[plant.chain(2).mixer].steam_valve);
  CHECK(plant.vessels.find("T6"));
}

TEST_CASE("own plant: the end of the input leaves nothing behind") {
  const Scratch scratch;
  OnTerminal terminal({program_path(), "plant", "new", scratch / "dairy"});
  terminal.wait_for("name [dairy]:");
  terminal.type("\x04");
  CHECK(terminal.wait_for_exit() == 1);
  CHECK_FALSE(fs::exists(scratch / "dairy"));
}

TEST_CASE("own plant: a wrong flag is named, and nothing is written") {
  const auto [flag, value] =
      GENERATE(table<std::string, std::string>({{"--mixer", "1e3"},
                                                {"--tanks", "8"},
                                                {"--chains", "0"},
                                                {"--heating", "warm"},
                                                {"--name", "a\x1b[2J"},
                                                {"--ingredients", "salt"},
                                                {"--ingredients", "a:water,a:water"}}));
  const Scratch scratch;
  const Outcome outcome = run_cuisine({"plant", "new", scratch / "p", flag, value});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.error, contains(flag + ": "));
  CHECK_FALSE(fs::exists(scratch / "p"));
}

TEST_CASE("own plant: it does not take a shipped plant's name, and so not its records") {
  const Scratch scratch;
  REQUIRE(run_cuisine({"plant", "new", scratch / "paint"}).status == 0);
  CHECK(load_plant(scratch / "paint").name == "paint-2");
  const auto demo = [&](const std::string& plant) {
    return run_cuisine({"demo", "--plant", plant, "--state", scratch / "state"});
  };
  REQUIRE(demo(scratch / "paint").status == 0);
  CHECK_THAT(demo("paint").error, contains("the records of another plant"));
}

TEST_CASE("own plant: nothing is overwritten") {
  const Scratch scratch;
  const std::string file = scratch.write("p/plant.json", "mine");
  for (const std::string& target : {scratch / "p", file, file + "/below"}) {
    CHECK(run_cuisine({"plant", "new", target}).status == 1);
    CHECK(read_text_file(file) == "mine");
    CHECK(std::distance(fs::directory_iterator(scratch / "p"), {}) == 1);
  }
}

TEST_CASE("own plant: a new plant and every shipped one pass the check and make their demo batch") {
  const Scratch scratch;
  REQUIRE(run_cuisine({"plant", "new", scratch / "a/b"}).status == 0);
  std::vector<std::string> plants{scratch / "a/b"};
  for (const auto& entry : fs::directory_iterator(source_path("data/plants")))
    plants.push_back(entry.path().filename());
  CHECK(plants.size() >= 3);
  for (const std::string& plant : plants) {
    CAPTURE(plant);
    const Outcome checked = run_cuisine({"plant", "check", plant});
    CHECK(checked.status == 0);
    CHECK(checked.error.empty());
    const Outcome demo = run_cuisine({"demo", "--plant", plant});
    CHECK(demo.status == 0);
    const bool batches =
        fs::exists(source_path("data/plants/" + plant + "/formulas")) || plant == plants.front();
    CHECK_THAT(demo.out, contains(batches ? "END CH" : "14-MAY") && !contains("FAIL") &&
                             !contains("ALARM") && !contains("\n?"));
  }
}

}  // namespace cuisine::test
