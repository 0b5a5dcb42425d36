#pragma once

#include "core/control/control.hpp"

// What the loops write in the journal.
namespace cuisine {

/// All of a card, on one line.
std::string print_card(const BranchCard& card);
/// What a log prints. Its name is J1, J2, J3 or that of a value.
std::vector<std::string> log_lines(Control& control, const std::string& name,
                                   const PeriodicLog& log);

}  // namespace cuisine
