// The plant file's machines, which only the simulator uses.

#include <algorithm>

#include "core/plant/sections.hpp"

namespace cuisine {

std::vector<std::string> Machine::outputs() const {
  std::vector<std::string> names;
  for (std::size_t i = 0; parts && i < parts->places.size(); ++i)
    names.push_back(parts->places[i].name);
  for (std::size_t i = 0; rack && i < rack->integrators.size(); ++i)
    names.push_back(rack->integrators[i].name);
  return names;
}

namespace plant_reader {
namespace {

constexpr std::size_t most_work = 32;

/// A contact that the machine closes.
DeviceId worked_contact(const Node& name, const Plant& plant) {
  const Device& device = plant.devices[resolve(plant.devices, name)];
  if (device.kind != Device::Kind::contact || device.follows)
    name.fail("must be a contact that follows nothing");
  return device.id;
}

std::vector<Contact> conditions(Fields& fields, const Plant& plant) {
  std::vector<Contact> all;
  if (const Node* list = fields.optional("when")) {
    for (const Node& each : list->as_list())
      all.push_back(read_contact(each.as_text(), each, plant));
  }
  return all;
}

PartsMachine::Place read_place(const Node& entry, const Plant& plant) {
  Fields fields(entry);
  const auto whole = [&](const char* key, int usual, int most) {
    const Node* given = fields.optional(key);
    return given != nullptr ? given->as_whole(usual, most) : usual;
  };
  PartsMachine::Place place{entry.key, static_cast<std::size_t>(whole("capacity", 1, 1000))};
  place.stay_s = fields.number_or("stay_s", 0, 0, 3600);
  place.supply = whole("supply", 0, 1'000'000'000);
  place.mass_g = fields.number_or("mass_g", 0, 0, 1e6);
  place.spread_g = fields.number_or("spread_g", 0, 0, 1e6);
  place.sink = fields.flag_or("sink", false);
  if (const Node* sensor = fields.optional("sensor")) place.sensor = worked_contact(*sensor, plant);
  place.sensed_from = static_cast<std::size_t>(whole("sensed_from", 1, 1000));
  fields.finish();
  return place;
}

void read_parts(Fields& fields, Machine& machine, const Plant& plant) {
  PartsMachine& parts = machine.parts.emplace();
  for (const Node& entry : fields.required("places").as_object())
    parts.places.push_back(read_place(entry, plant));
  const auto place = [&](const Node& name) {
    return index_among(machine.outputs(), name.as_text(), name, "place");
  };
  for (const Node& entry : fields.required("moves").as_list()) {
    Fields move(entry);
    parts.moves.push_back({place(move.required("from")), place(move.required("to")),
                           conditions(move, plant), move.flag_or("stroke", false),
                           move.number_or("chance", 1, 0, 1)});
    move.finish();
  }
  if (const Node* list = fields.optional("work")) {
    if (list->as_list().size() > most_work) list->fail("has at most 32 entries");
    for (const Node& entry : list->children) {
      Fields work(entry);
      parts.work.push_back({place(work.required("at")), conditions(work, plant),
                            work.number_or("adds_g", 0, -1e6, 1e6),
                            work.number_or("spread_g", 0, 0, 1e6)});
      work.finish();
    }
  }
  parts.least_net_g = fields.number_or("least_net_g", parts.least_net_g, -1e6, 1e6);
  parts.most_net_g = fields.number_or("most_net_g", parts.most_net_g, -1e6, 1e6);
  parts.turntable = fields.optional_reference("turntable", plant.devices);
  if (!parts.turntable) return;
  for (const Node& name : fields.required("positions").as_list())
    parts.positions.push_back(worked_contact(name, plant));
  if (parts.positions.empty())
    fields.required("positions").fail("needs a contact for each position");
}

std::vector<IntegratorRack::Term> read_terms(const Node& list, const Machine& machine,
                                             const Plant& plant) {
  std::vector<IntegratorRack::Term> terms;
  for (const Node& entry : list.as_list()) {
    IntegratorRack::Term& term = terms.emplace_back();
    for (const Node& factor : entry.as_list()) {
      if (factor.type == Node::Type::number) {
        term.factor *= factor.as_number(-1000, 1000);
      } else if (const StationId station = plant.stations.find(factor.as_text())) {
        term.stations.push_back(station);
      } else {
        term.integrators.push_back(
            index_among(machine.outputs(), factor.text, factor, "integrator or station"));
      }
    }
  }
  return terms;
}

void read_rack(Fields& fields, Machine& machine, const Plant& plant) {
  IntegratorRack& rack = machine.rack.emplace();
  rack.initial = fields.reference("initial", plant.devices);
  rack.compute = fields.reference("compute", plant.devices);
  if (const Node* name = fields.optional("saturated"))
    rack.saturated = worked_contact(*name, plant);
  const std::vector<Node>& entries = fields.required("integrators").as_object();
  for (const Node& entry : entries) rack.integrators.push_back({entry.key});
  for (std::size_t i = 0; i < entries.size(); ++i) {
    Fields own(entries[i]);
    rack.integrators[i].initial = read_terms(own.required("initial"), machine, plant);
    rack.integrators[i].rate = read_terms(own.required("rate"), machine, plant);
    own.finish();
  }
}

}  // namespace

std::size_t index_among(const std::vector<std::string>& names, const std::string& name,
                        const Node& place, const char* noun) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) refuse_name(place, noun, name, names);
  return static_cast<std::size_t>(found - names.begin());
}

void read_machines(const Sections& sections, Plant& plant) {
  for (const Node& entry : sections.machines) {
    if (plant.vessels.find(entry.key)) entry.fail("a vessel has this name");
    Machine& machine = declare(plant.machines, entry.key, entry);
    Fields fields(entry);
    (fields.choice<bool>("kind", {{"parts", true}, {"integrators", false}})
         ? read_parts
         : read_rack)(fields, machine, plant);
    fields.finish();
  }
}

}  // namespace plant_reader
}  // namespace cuisine
