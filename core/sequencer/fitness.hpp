#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/formula/formula.hpp"
#include "core/sequencer/equipment.hpp"

namespace cuisine {

/// Why the chain cannot carry out this step, if it cannot.
std::optional<std::string> step_misfit(const Step& step, const ChainEquipment& equipment);

/// Where the formula ends up when it is asked for `requested`.
VesselId final_destination(const Formula& formula, VesselId requested,
                           const ChainEquipment& equipment);

}  // namespace cuisine
