// Writes and reads the structures of members.hpp as JSON.

#include <nlohmann/json.hpp>

#include "core/base/errors.hpp"
#include "core/formula/listing.hpp"
#include "core/store/members.hpp"

namespace cuisine::documents {
namespace {

using Json = nlohmann::json;

template <class Value>
concept Plain =
    std::is_arithmetic_v<Value> || std::is_enum_v<Value> || std::same_as<Value, std::string>;

class Codec {
 public:
  explicit Codec(const Plant& plant) : plant_(plant) {}

  Json out(const Plain auto& value) const { return value; }
  static Json out(Mass mass) { return mass.grams; }
  Json out(ProductId id) const { return plant_.products[id].name; }
  Json out(VesselId id) const { return plant_.vessels[id].name; }
  Json out(const Step& step) const { return print_step(step, plant_); }
  Json out(const Formula& formula) const { return write(formula, plant_); }
  Json out(const BatchRecord& record) const { return write(record, plant_); }
  template <class Value>
  Json out(const std::optional<Value>& value) const {
    return value ? out(*value) : Json();
  }
  template <class Value>
  Json out(const std::shared_ptr<const Value>& value) const {
    return out(value ? *value : Value());
  }
  template <class Value>
  Json out(const std::vector<Value>& values) const {
    Json list = Json::array();
    for (const Value& value : values) list.push_back(out(value));
    return list;
  }
  template <class Key, class Value>
  Json out(const std::map<Key, Value>& values) const {
    Json pairs = Json::array();
    for (const auto& [key, value] : values) pairs.push_back(Json::array({key, out(value)}));
    return pairs;
  }
  template <class Value>
  requires(!Plain<Value>) Json out(const Value& value)
  const {
    Json object;
    members(value, [&](const char* name, const auto& member) { object[name] = out(member); });
    return object;
  }

  static void in(const Json& json, Plain auto& value) { json.get_to(value); }
  static void in(const Json& json, Mass& mass) { json.get_to(mass.grams); }
  void in(const Json& json, ProductId& id) const { id = found(plant_.products, json); }
  void in(const Json& json, VesselId& id) const { id = found(plant_.vessels, json); }
  void in(const Json& json, Step& step) const {
    step = parse_step(json.get<std::string>(), plant_);
  }
  void in(const Json& json, Formula& formula) const {
    formula = read_listing(json.get<std::string>(), "a running batch", plant_).formula;
  }
  void in(const Json& json, BatchRecord& record) const {
    record = read_record(json.get<std::string>(), plant_);
  }
  template <class Value>
  void in(const Json& json, std::optional<Value>& value) const {
    if (!json.is_null()) in(json, value.emplace());
  }
  template <class Value>
  void in(const Json& json, std::shared_ptr<const Value>& value) const {
    Value fresh;
    in(json, fresh);
    value = std::make_shared<Value>(std::move(fresh));
  }
  template <class Value>
  void in(const Json& json, std::vector<Value>& values) const {
    values.clear();
    for (const Json& item : json) in(item, values.emplace_back());
  }
  template <class Key, class Value>
  void in(const Json& json, std::map<Key, Value>& values) const {
    for (const Json& pair : json) in(pair.at(1), values[pair.at(0).template get<Key>()]);
  }
  /// A member that is absent keeps its default, so a later version can add some.
  template <class Value>
  requires(!Plain<Value>) void in(const Json& json, Value& value) const {
    members(value, [&](const char* name, auto& member) {
      if (json.contains(name)) in(json.at(name), member);
    });
  }

 private:
  template <class T>
  static Id<T> found(const Catalog<T>& catalog, const Json& name) {
    const Id<T> id = catalog.find(name.get<std::string>());
    if (!id)
      throw Refusal("this plant has no " + name.get<std::string>() +
                    ", which a batch or a request uses");
    return id;
  }

  const Plant& plant_;
};

template <class Value>
Value read(const std::string& text, const Plant& plant) try {
  Value value;
  Codec(plant).in(Json::parse(text), value);
  return value;
} catch (const Json::exception&) {
  throw InputError("the stored state is damaged");
} catch (const Refusal& refusal) {
  throw InputError(refusal.what());
}

std::string text_of(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

std::string write(const Checkpoint& checkpoint, const Plant& plant) {
  return text_of(Codec(plant).out(checkpoint));
}
std::string write(const Totals& totals, const Plant& plant) {
  return text_of(Codec(plant).out(totals));
}
std::string write(const PlantSnapshot& snapshot, const Plant& plant) {
  return text_of(Codec(plant).out(snapshot));
}

Checkpoint read_checkpoint(const std::string& text, const Plant& plant) {
  return read<Checkpoint>(text, plant);
}
Totals read_totals(const std::string& text, const Plant& plant) {
  return read<Totals>(text, plant);
}
PlantSnapshot read_snapshot(const std::string& text, const Plant& plant) {
  return read<PlantSnapshot>(text, plant);
}

std::string write(const PeerState& state, const Plant& plant) {
  return text_of(Codec(plant).out(state));
}
PeerState read_peer_state(const std::string& text, const Plant& plant) {
  return read<PeerState>(text, plant);
}
std::string write(const Holdings& holdings, const Plant& plant) {
  return text_of(Codec(plant).out(holdings));
}
Holdings read_holdings(const std::string& text, const Plant& plant) {
  return read<Holdings>(text, plant);
}
std::string write(const Report& report, const Plant& plant) {
  return text_of(Codec(plant).out(report));
}
Report read_report(const std::string& text, const Plant& plant) {
  return read<Report>(text, plant);
}
std::string write(const News& news, const Plant& plant) { return text_of(Codec(plant).out(news)); }
News read_news(const std::string& text, const Plant& plant) { return read<News>(text, plant); }

std::string write(const Formula& formula, const Plant& plant) {
  std::string text;
  for (int number = 1; number <= Formula::last_step; ++number) {
    if (formula[number].kind != Step::Kind::blank)
      text += numbered_step(formula, number, plant) + "\n";
  }
  return text;
}

}  // namespace cuisine::documents
