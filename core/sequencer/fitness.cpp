#include "core/sequencer/fitness.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace cuisine {
namespace {

using Kind = Step::Kind;
using Misfit = std::optional<std::string>;

Misfit discharge_misfit(const Step& step, const FeedLink& feed, const Plant& plant) {
  const Vessel& vessel = feed.outlet->into->vessel();
  if (feed.hopper == nullptr) {
    if (step.kind == Kind::fast_or_fill && vessel.weight) {
      return step.figure ? Misfit() : "FILLING " + vessel.name + " NEEDS A WEIGHT";
    }
    return fmt::format("{} HAS NO HOPPER: IT GOES STRAIGHT INTO {}", feed.product->name,
                       vessel.name);
  }
  if (!step.figure) return std::nullopt;
  if (!feed.hopper->weighs()) return vessel.name + " HAS NO SCALE: IT EMPTIES COMPLETELY";
  const std::int64_t grams = step.mass(plant).grams;
  if (feed.by_curve() &&
      (grams % 1000 != 0 || grams == 0 || grams / 1000 > feed.hopper->curves())) {
    return fmt::format("{} EMPTIES BY A CURVE: 1 TO {}", vessel.name, feed.hopper->curves());
  }
  return std::nullopt;
}

Misfit heating_misfit(const Step& step, const ChainEquipment& equipment) {
  const Vessel& mixer = equipment.mixer().vessel();
  if (!equipment.mixer().heated()) return mixer.name + " HAS NO HEATING";
  const double top_c = equipment.plant().sensors[mixer.temperature].at_5v;
  if (step.temperature_c() < top_c) return std::nullopt;
  return fmt::format("{} MEASURES ONLY BELOW {} DG", mixer.name, with_comma(top_c, 1));
}

}  // namespace

Misfit step_misfit(const Step& step, const ChainEquipment& equipment) {
  const Plant& plant = equipment.plant();
  if (step.product) {
    const FeedLink* feed = equipment.feed(step.product);
    if (feed == nullptr) {
      return fmt::format("CHAIN {} HAS NO {}", equipment.number(),
                         plant.products[step.product].name);
    }
    const bool discharges = step.kind == Kind::discharge || step.kind == Kind::fast_or_fill;
    return discharges ? discharge_misfit(step, *feed, plant) : std::nullopt;
  }
  if (step.kind == Kind::heat) return heating_misfit(step, equipment);
  if (step.kind == Kind::ready && step.figure != Step::as_requested &&
      !equipment.forced_destination(*step.figure, {})) {
    return fmt::format("CHAIN {} HAS NO TANK {:02}", equipment.number(), *step.figure);
  }
  return std::nullopt;
}

VesselId final_destination(const Formula& formula, VesselId requested,
                           const ChainEquipment& equipment) {
  VesselId destination = requested;
  for (const Step& step : formula) {
    if (step.kind == Kind::ready)
      destination = equipment.forced_destination(*step.figure, requested);
  }
  return destination;
}

}  // namespace cuisine
