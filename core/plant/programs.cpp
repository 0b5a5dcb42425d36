// The plant file's programs: what their ports, events and channels are wired to.

#include <fmt/core.h>

#include <algorithm>

#include "core/base/errors.hpp"
#include "core/base/text_file.hpp"
#include "core/plant/sections.hpp"

namespace cuisine::plant_reader {
namespace {

/// Calls `read` with the number and the value of each member of an optional object.
void each_numbered(Fields& fields, const char* key, int least, int most, const auto& read) {
  const Node* section = fields.optional(key);
  if (section == nullptr) return;
  std::vector<int> seen;
  for (const Node& entry : section->as_object()) {
    const int number = parse_whole(entry.key).value_or(-1);
    if (number < least || number > most || std::ranges::count(seen, number) > 0)
      entry.fail(fmt::format("must be named by a number of its own, {} to {}", least, most));
    seen.push_back(number);
    read(static_cast<std::size_t>(number), entry);
  }
}

class ProgramReader {
 public:
  ProgramReader(ProgramWiring& program, Plant& plant) : program_(program), plant_(plant) {}

  void read(const Node& entry) {
    Fields fields(entry);
    program_.place = entry;
    const Node& file = fields.required("file");
    program_.file = plant_.folder / file.as_text();
    try {
      program_.source = read_text_file(program_.file);
    } catch (const InputError& error) {
      file.fail(error.what());
    }
    plant_.fingerprint = checksum(program_.source, plant_.fingerprint);
    if (const Node* chain = fields.optional("chain"))
      program_.chain = chain->as_whole(1, plant_.chain_count());
    program_.automatic = fields.flag_or("automatic", false);
    each_numbered(fields, "inputs", 0, 63, [this](std::size_t n, const Node& list) {
      program_.inputs[n] = port(list, false);
    });
    each_numbered(fields, "outputs", 0, 63, [this](std::size_t n, const Node& list) {
      if (program_.inputs.contains(n)) list.fail("is a port of inputs already");
      program_.outputs[n] = port(list, true);
    });
    each_numbered(fields, "events", 2, 55,
                  [this](std::size_t n, const Node& text) { program_.events[n] = event(text); });
    each_numbered(fields, "channels", 0, 255, [this](std::size_t n, const Node& value) {
      program_.channels[n] = measured(value);
    });
    each_numbered(fields, "converters", 0, 255, [this](std::size_t n, const Node& name) {
      program_.converters[n] = station(name);
    });
    each_numbered(fields, "multipliers", 0, 255, [this](std::size_t n, const Node& name) {
      program_.multipliers[n] = station(name);
    });
    each_numbered(fields, "racks", 1, 8,
                  [this](std::size_t n, const Node& value) { program_.racks[n] = rack(value); });
    if (const Node* services = fields.optional("services"))
      program_.services = services->as_object();
    fields.finish();
  }

 private:
  DeviceId own(DeviceId device, const Node& place) {
    if (!plant_.devices[device].output) place.fail("has no output");
    for (const ProgramWiring& other : plant_.programs) {
      if (std::ranges::count(other.owned, device) > 0)
        place.fail("is an output of program " + other.name + " already");
    }
    for (const Sensor& sensor : plant_.sensors) {
      if (std::ranges::count(sensor.card.treatments, device, &Treatment::relay) > 0)
        place.fail("is worked by channel " + sensor.name + " already");
    }
    return program_.owned.emplace_back(device);
  }

  ProgramWiring::Port port(const Node& list, bool outputs) {
    ProgramWiring::Port bits{};
    if (list.as_list().size() > bits.size()) list.fail("a port has 8 bits");
    for (std::size_t i = 0; i < list.children.size(); ++i) {
      const Node& name = list.children[i];
      if (name.as_text().empty()) continue;
      bits.at(i) = read_contact(name.text, name, plant_);
      if (outputs) own(bits.at(i).device, name);
    }
    return bits;
  }

  ProgramWiring::Event event(const Node& text) const {
    const bool level = text.as_text().starts_with("WHILE ");
    return {read_contact(text.text.substr(level ? 6 : 0), text, plant_), level, text.text};
  }

  ProgramWiring::Measured measured(const Node& entry) const {
    if (entry.type != Node::Type::object) return {resolve(plant_.sensors, entry)};
    Fields fields(entry);
    const ProgramWiring::Measured found{fields.reference("of", plant_.sensors),
                                        fields.number_or("times", 1, 1e-6, 1e6)};
    fields.finish();
    return found;
  }

  StationId station(const Node& name) {
    StationWiring& found = plant_.stations[resolve(plant_.stations, name)];
    if (!found.program.empty()) name.fail("is an output of program " + found.program + " already");
    found.program = program_.name;
    return found.id;
  }

  ProgramWiring::Rack rack(const Node& entry) {
    Fields fields(entry);
    const ProgramWiring::Rack relays{
        own(fields.reference("initial", plant_.devices), fields.required("initial")),
        own(fields.reference("compute", plant_.devices), fields.required("compute"))};
    fields.finish();
    return relays;
  }

  ProgramWiring& program_;
  Plant& plant_;
};

}  // namespace

Contact read_contact(const std::string& text, const Node& place, const Plant& plant) {
  const bool inverted = text.starts_with("NOT ");
  return {resolve(plant.devices, text.substr(inverted ? 4 : 0), place), inverted};
}

void read_programs(const Sections& sections, Plant& plant) {
  for (const Node& entry : sections.programs)
    ProgramReader(declare(plant.programs, entry.key, entry), plant).read(entry);
}

}  // namespace cuisine::plant_reader
