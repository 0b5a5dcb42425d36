#include "core/plant/plant.hpp"

#include <fmt/core.h>

#include <array>
#include <deque>
#include <set>

#include "core/plant/node_error.hpp"
#include "core/plant/sections.hpp"
#include "core/plant/source.hpp"

namespace cuisine {
namespace {

using plant_reader::Sections;

constexpr int format_version = 1;

void gather(Fields& file, Sections& sections) {
  const auto append = [&](const char* key, std::vector<Node>& entries) {
    if (const Node* section = file.optional(key)) {
      for (const Node& entry : section->as_object()) entries.push_back(entry);
    }
  };
  file.text_or("$schema", "");
  append("products", sections.products);
  append("vessels", sections.vessels);
  append("devices", sections.devices);
  append("meters", sections.meters);
  append("pipes", sections.pipes);
  append("equations", sections.equations);
  append("alarms", sections.alarms);
  append("tables", sections.tables);
  append("chains", sections.chains);
  append("groups", sections.groups);
  append("standards", sections.standards);
  append("sensors", sections.sensors);
  append("channels", sections.channels);
  append("stations", sections.stations);
  append("branches", sections.branches);
  append("programs", sections.programs);
  append("machines", sections.machines);
}

void apply_defaults(const Node& defaults, Sections& sections) {
  Fields fields(defaults);
  const auto apply = [&](const char* section, const char* selector, std::vector<Node>& entries) {
    const Node* by_kind = fields.optional(section);
    if (by_kind == nullptr) return;
    for (const Node& fallback : by_kind->as_object()) {
      bool used = false;
      std::vector<std::string> kinds;
      for (Node& entry : entries) {
        const Node* kind = entry.find(selector);
        if (kind != nullptr) kinds.push_back(kind->text);
        if (kind == nullptr || kind->text != fallback.key) continue;
        entry.complete_from(fallback);
        used = true;
      }
      if (used) continue;
      throw NodeError(fallback, fmt::format("none of the {} has this {}", section, selector),
                      Flaw::unknown_key, {fallback.key, nearest(fallback.key, kinds)});
    }
  };
  apply("vessels", "kind", sections.vessels);
  apply("devices", "kind", sections.devices);
  apply("tables", "module", sections.tables);
  fields.finish();
}

Demonstration read_demo(const Node& entry) {
  Demonstration demo;
  Fields fields(entry);
  for (const Node& key : fields.required("keys").as_list()) demo.keys.push_back(key.as_text());
  demo.printed_batch = fields.required("printed_batch").as_text();
  demo.hint = fields.text_or("hint", "");
  fields.finish();
  return demo;
}

std::vector<int> read_shifts(const Node& entry) {
  std::vector<int> starts_min;
  for (const Node& start : entry.as_list()) {
    const auto parts = split(start.as_text(), ':');
    const int hour = parse_whole(parts.front()).value_or(24);
    const int minute = parse_whole(parts.back()).value_or(60);
    if (parts.size() != 2 || hour > 23 || minute > 59)
      start.fail("must be a time such as \"07:00\"");
    if (!starts_min.empty() && hour * 60 + minute <= starts_min.back())
      start.fail("must be later than the one before");
    starts_min.push_back(hour * 60 + minute);
  }
  if (starts_min.empty() || starts_min.size() > 4) entry.fail("a day has 1 to 4 shifts");
  return starts_min;
}

std::uint32_t fingerprint(const Node& node, std::uint32_t earlier) {
  if (node.key == "note" || node.key == "$schema") return earlier;
  std::uint32_t sum =
      checksum(fmt::format("{} {} {} {}", node.key, node.flag, node.number, node.text), earlier);
  for (const Node& child : node.children) sum = fingerprint(child, sum);
  return sum;
}

void read_heading(Fields& fields, Plant& plant) {
  const Node& format = fields.required("format");
  if (format.as_whole(1, 1000) > format_version) {
    format.fail(fmt::format("this version of cuisine reads format {}", format_version),
                Flaw::later_format);
  }
  // The name is also that of a folder, for state and for pictures.
  const Node& name = fields.required("name");
  plant.name = name.as_text();
  if (plant.name.empty() ||
      plant.name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != std::string::npos) {
    name.fail("must be small letters, digits, dashes or underscores");
  }
  plant.title = fields.text_or("title", upper(plant.name));
  if (const Node* scan = fields.optional("scan_ms")) plant.scan_ms = scan->as_whole(20, 2000);
  if (const Node* shifts = fields.optional("shifts")) plant.shift_starts_min = read_shifts(*shifts);
  if (const Node* demo = fields.optional("demo")) plant.demo = read_demo(*demo);
  plant.currency = fields.text_or("currency", "");
  plant.formula_folder = plant.folder / "formulas";
}

}  // namespace

const char* name_of(Device::Kind kind) {
  constexpr std::array names{
      "valve",    "pump",  "motor",   "lamp",        "relay",           "hand_valve", "button",
      "selector", "probe", "contact", "flow_switch", "pressure_switch", "local",      "logic"};
  return names.at(static_cast<std::size_t>(kind));
}

double usual_density(const Plant& plant, const Vessel& vessel) {
  double litres_per_kg = 0;
  for (const Vessel::Share& share : vessel.blend) {
    litres_per_kg += share.by_mass / plant.products[share.product].density;
  }
  return vessel.blend.empty() ? 1 : 1 / litres_per_kg;
}

std::filesystem::path plant_file(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_directory(path, ignored) ? path / "plant.json" : path;
}

Plant load_plant(const std::filesystem::path& path) {
  std::deque<Node> documents;
  return load_plant(path, [&](const std::filesystem::path& file) -> const Node& {
    return documents.emplace_back(read_document(file));
  });
}

Plant load_plant(const std::filesystem::path& path, const DocumentReader& read) {
  std::error_code ignored;
  const auto file = plant_file(path);
  const Node& root = read(file);
  Plant plant;
  plant.folder = file.parent_path();
  plant.fingerprint = fingerprint(root, 0);
  Fields fields(root);
  read_heading(fields, plant);

  Sections sections;
  gather(fields, sections);
  if (const Node* included = fields.optional("include")) {
    std::set<std::filesystem::path> seen{file.lexically_normal()};
    for (const Node& name : included->as_list()) {
      const auto part_file = plant.folder / name.as_text();
      if (!std::filesystem::exists(part_file, ignored))
        name.fail("no file " + part_file.string(), Flaw::no_file);
      if (!seen.insert(part_file.lexically_normal()).second)
        name.fail("is given twice", Flaw::repeated);
      const Node& part = read(part_file);
      plant.fingerprint = fingerprint(part, plant.fingerprint);
      Fields part_fields(part);
      gather(part_fields, sections);
      part_fields.finish();
    }
  }
  const Node* defaults = fields.optional("defaults");
  const Node* plc = fields.optional("plc");
  fields.finish();
  if (defaults != nullptr) apply_defaults(*defaults, sections);

  plant_reader::Addresses addresses(sections, plc, plant.image);
  plant_reader::read_equipment(sections, addresses, plant);
  plant_reader::read_pipes(sections, plant);
  for (const Node& entry : sections.tables) {
    plant_reader::declare(plant.tables, entry.key, entry).settings = entry;
  }
  plant_reader::read_chains(sections, plant);
  if (plant.chains.empty())
    root.fail("a plant needs at least one entry in \"chains\"", Flaw::no_chains);
  plant_reader::read_equations(sections, plant);
  plant_reader::read_alarms(sections, plant);
  plant_reader::read_machines(sections, plant);
  plant_reader::read_groups(sections, plant);
  plant_reader::read_channels(sections, addresses, plant);
  plant_reader::read_branches(sections, addresses, plant);
  plant_reader::read_programs(sections, plant);
  plant_reader::read_plc(plc, addresses, plant);
  return plant;
}

}  // namespace cuisine
