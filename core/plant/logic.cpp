#include <algorithm>

#include "core/plant/sections.hpp"

namespace cuisine::plant_reader {
namespace {

BitAddress input_named(const std::string& name, const Node& place, const Plant& plant) {
  const Device& device = plant.devices[resolve(plant.devices, name, place)];
  if (!device.input) place.fail(name + " has no input");
  return *device.input;
}

std::vector<Equation::Term> read_terms(const Node& entry, const Plant& plant) {
  using Operator = Equation::Operator;
  constexpr const char* form = "write it as A OR B AND NOT C, which is read from left to right";
  std::vector<std::string> parts = words("OR " + entry.as_text());
  if (parts.back() == "END") parts.pop_back();
  std::vector<Equation::Term> terms;
  for (auto part = parts.begin(); part != parts.end(); ++part) {
    const bool either = *part == "OR";
    if (!either && *part != "AND") entry.fail(form);
    const bool inverted = ++part != parts.end() && *part == "NOT";
    if (inverted) ++part;
    if (part == parts.end()) entry.fail(form);
    const Operator plain = either ? Operator::or_input : Operator::and_input;
    const Operator inverse = either ? Operator::or_not : Operator::and_not;
    terms.push_back({inverted ? inverse : plain, input_named(*part, entry, plant)});
  }
  return terms;
}

}  // namespace

void read_equations(const Sections& sections, Plant& plant) {
  for (const Node& entry : sections.equations) {
    // Its name is declared after its terms are read, so it can use earlier equations alone.
    const std::size_t index = plant.equations.size();
    const BitAddress result{static_cast<std::uint16_t>(plant.image.input_words + index / 16),
                            static_cast<std::uint16_t>(index % 16)};
    plant.equations.push_back({read_terms(entry, plant), result});
    plant.image.logic_words = index / 16 + 1;
    Device& device = declare(plant.devices, entry.key, entry);
    device.kind = Device::Kind::logic;
    device.input = result;
  }
}

void read_alarms(const Sections& sections, Plant& plant) {
  for (const Node& entry : sections.alarms) {
    if (std::ranges::count(plant.alarms, entry.key, &AlarmInput::name) > 0)
      entry.fail("is given twice", Flaw::repeated);
    input_named(entry.key, entry, plant);
    AlarmInput& alarm = plant.alarms.emplace_back();
    Fields fields(entry);
    alarm.name = entry.key;
    alarm.device = plant.devices.find(entry.key);
    alarm.when_on = fields.optional("when") == nullptr ||
                    fields.choice<bool>("when", {{"on", true}, {"off", false}});
    alarm.words = upper(fields.required("text").as_text());
    alarm.chain = fields.required("chain").as_whole(1, plant.chain_count());
    if (const Node* priority = fields.optional("priority"))
      alarm.priority = priority->as_whole(1, 3);
    alarm.delay_ms = from_seconds(fields.number_or("delay_s", 2, 0, 86400));
    fields.finish();
  }
}

}  // namespace cuisine::plant_reader
