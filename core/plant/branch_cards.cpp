// The plant file's transfer stations and control branches.

#include "core/base/errors.hpp"
#include "core/plant/sections.hpp"

namespace cuisine::plant_reader {
namespace {

std::vector<std::string> names_in(Fields& fields, const char* key) {
  std::vector<std::string> names;
  if (const Node* list = fields.optional(key)) {
    for (const Node& name : list->as_list()) names.push_back(name.as_text());
  }
  return names;
}

void read_setpoint(const Node& entry, PlantBranch& branch) {
  Fields fields(entry);
  branch.card.has_setpoint = true;
  if (const Node* value = fields.optional("value")) branch.setpoint = value->as_number(-1e6, 1e6);
  branch.card.low_pct = fields.number_or("low_pct", 0, 0, 100);
  branch.card.high_pct = fields.number_or("high_pct", 100, 0, 100);
  fields.finish();
}

PlantBranch read_branch(const Node& entry, const Plant& plant) {
  if (!is_branch_name(entry.key))
    entry.fail("a branch's name is 1 to 23 capitals, digits, dots, dashes or underscores");
  PlantBranch branch{.card = {entry.key}, .place = entry};
  BranchCard& card = branch.card;
  Fields fields(entry);
  if (const Node* group = fields.optional("group")) card.group = group->as_whole(0, 99);
  if (const Node* chain = fields.optional("chain"))
    branch.chain = chain->as_whole(1, plant.chain_count());
  if (const Node* setpoint = fields.optional("setpoint")) read_setpoint(*setpoint, branch);
  card.station = fields.text_or("station", "");
  card.slave = fields.text_or("slave", "");
  card.measurements = names_in(fields, "measurements");
  card.upstream = names_in(fields, "upstream");
  branch.automatic = fields.flag_or("automatic", false);
  for (const Node& block : fields.required("blocks").as_list()) {
    try {
      card.blocks.push_back(read_block(block.as_text()));
    } catch (const Refusal& refusal) {
      block.fail(refusal.what());
    }
  }
  fields.finish();
  return branch;
}

}  // namespace

void read_branches(const Sections& sections, Addresses& addresses, Plant& plant) {
  for (const Node& entry : sections.stations) {
    StationWiring& station = plant.stations[plant.stations.find(entry.key)];
    Fields fields(entry);
    station.word = addresses.output_word(fields.required("word"), station.name);
    station.read_back = fields.reference("read_back", plant.sensors);
    station.local = fields.optional_reference("local", plant.devices);
    if (station.local && !plant.devices[station.local].input)
      fields.required("local").fail("must be an input");
    station.travel_s = fields.number_or("travel_s", 1, 0.01, 3600);
    station.initial_pct = fields.number_or("position_pct", 0, 0, 100);
    fields.finish();
  }
  for (const Node& entry : sections.branches) plant.branches.push_back(read_branch(entry, plant));
}

}  // namespace cuisine::plant_reader
