#pragma once

#include "core/control/control.hpp"
#include "core/dialog/view.hpp"

namespace cuisine {

/// Those with a fault come first.
Page channel_list(Control& control);
Page channel_page(Control& control, const Sensor& sensor);
Page branch_list(Control& control);
/// Its state, and the last minutes of its setpoint, measurement and output.
Page faceplate(Control& control, const Branch& branch);
/// Its card.
Lines structure_of(const Branch& branch);

/// Adds a plot of the three pens, in percent.
void add_pens(Page& page, const std::vector<Branch::Pens>& pens, int rows);

}  // namespace cuisine
