#pragma once

#include "core/control/branch.hpp"
#include "core/control/design/models.hpp"

namespace cuisine {

/// A branch's answer to a step of its setpoint, and halfway through to an equal step of the load.
struct LoopTrial {
  static constexpr double start_pct = 50;
  static constexpr double step_pct = 10;

  double duration_s = 0;
  std::vector<Branch::Pens> pens;    ///< For each sample.
  double overshoot_pct = 0;          ///< Of the step.
  std::optional<double> settling_s;  ///< To within 5 % of the step, if it does.
  double squared_error = 0;          ///< Its integral, as ICE gives it.
};

/// Runs a private copy of the branch, with this card, against a model of what lies between its
/// output and its first measurement. Its other inputs stay as they are now. Throws a Refusal.
LoopTrial try_loop(const Branch& real, BranchCard card, const LagModel& model, double period_s);

}  // namespace cuisine
