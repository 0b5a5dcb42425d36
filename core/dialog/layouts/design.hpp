#pragma once

#include "core/control/design/identification.hpp"
#include "core/control/design/trial.hpp"
#include "core/dialog/view.hpp"

namespace cuisine {

/// "B0=0,5 B1=-0,4 A1=-1", as a CZ block takes it.
std::string z_parameters(const ZModel& model);
/// The same, under a heading, with the block that fits it.
Page z_page(const std::string& heading, const ZModel& model);

/// Adds a plot of a fit against its data.
void add_fit(Page& page, const Recording& data, const Fit& fit, int rows);
Page model_page(const std::string& branch, const Recording& data, const LagFit& found);

/// Settings for a branch with this period.
Page tuning_page(const LagModel& model, double period_s);
Page trial_page(const std::string& branch, const LoopTrial& trial, const LoopTrial& as_it_is);

}  // namespace cuisine
