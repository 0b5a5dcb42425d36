#include <fmt/core.h>

#include "core/plant/sections.hpp"

namespace cuisine::plant_reader {
namespace {

constexpr std::size_t most_routes = 256;

using Way = std::vector<const Node*>;

/// Every way along a path. A list inside a path is a fork, and its entries are paths in turn.
std::vector<Way> ways_along(const Node& path) {
  std::vector<Way> ways(1);
  for (const Node& element : path.as_list()) {
    if (element.type != Node::Type::list) {
      for (Way& way : ways) way.push_back(&element);
      continue;
    }
    if (element.children.empty()) element.fail("a fork needs at least one branch");
    std::vector<Way> forked;
    for (const Node& branch : element.children) {
      for (const Way& tail : ways_along(branch)) {
        for (Way way : ways) {
          way.insert(way.end(), tail.begin(), tail.end());
          forked.push_back(std::move(way));
        }
        if (forked.size() > most_routes) {
          path.fail(fmt::format("forks into more than {} routes", most_routes));
        }
      }
    }
    ways = std::move(forked);
  }
  return ways;
}

Route route_of(const Way& way, const Node& path, const Plant& plant) {
  if (way.size() < 3) path.fail("a path is a vessel, one or more devices, and a vessel");
  Route route;
  route.from = resolve(plant.vessels, *way.front());
  route.to = resolve(plant.vessels, *way.back());
  if (const Vessel& from = plant.vessels[route.from];
      !from.bounded() && from.kind != Vessel::Kind::mains) {
    way.front()->fail("nothing flows out of a drain or a consumer");
  }
  for (const Node* end : {way.front(), way.back()}) {
    if (plant.vessels[resolve(plant.vessels, *end)].kind == Vessel::Kind::line) {
      end->fail("a line is not an end of a path; give it as the pipe's \"line\"");
    }
  }
  for (std::size_t i = 1; i + 1 < way.size(); ++i) {
    route.through.push_back(resolve(plant.devices, *way[i]));
  }
  return route;
}

void read_line(const Node& name, Fields& fields, Pipe& pipe, const Plant& plant) {
  const VesselId line = resolve(plant.vessels, name);
  if (plant.vessels[line].kind != Vessel::Kind::line)
    name.fail("must be a vessel of kind \"line\"");
  for (const Pipe& other : plant.pipes) {
    if (other.line == line) name.fail("is already the line of pipe " + other.name);
  }
  pipe.line = line;
  pipe.ball_launcher = fields.optional_reference("ball_launcher", plant.devices);
  if (pipe.ball_launcher) pipe.ball_sensor = fields.reference("ball_sensor", plant.devices);
}

}  // namespace

void read_pipes(const Sections& sections, Plant& plant) {
  for (const Node& entry : sections.pipes) {
    Pipe& pipe = declare(plant.pipes, entry.key, entry);
    Fields fields(entry);
    const Node& path = fields.required("path");
    for (const Way& way : ways_along(path)) pipe.routes.push_back(route_of(way, path, plant));
    pipe.kg_per_min = fields.number("kg_per_min", 0.001, 1e6);
    pipe.fall_s = fields.number_or("fall_s", 0, 0, 600);
    pipe.lot_kg = fields.number_or("lot_kg", 0, 0, 1e6);
    pipe.counts_as = fields.optional_reference("counts_as", plant.products);
    pipe.throttle = fields.optional_reference("throttle", plant.stations);
    pipe.by_gravity = fields.flag_or("by_gravity", false);
    if (const Node* line = fields.optional("line")) read_line(*line, fields, pipe, plant);
    fields.finish();
  }
}

}  // namespace cuisine::plant_reader
