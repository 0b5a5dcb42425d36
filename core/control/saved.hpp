#pragma once

#include "core/plant/cards.hpp"

namespace cuisine {

/// A line that is printed again and again.
struct PeriodicLog {
  std::int64_t period_ms = 0;
  std::vector<std::string> values;

  bool operator==(const PeriodicLog&) const = default;
};

/// What has been done to the channels and the branches since the plant file was read.
struct SavedControl {
  struct OfBranch {
    int state = 0;
    bool resumes = false;
    bool interrupted = false;
    bool indicator = false;
    double setpoint_pct = 0;
    std::vector<double> memory;  ///< For a standby alone.
  };

  std::vector<BranchCard> cards;  ///< Those that are new, or not as in the plant file.
  std::vector<std::string> deleted;
  std::map<std::string, OfBranch> branches;
  std::map<std::string, double> channel_values;  ///< By their names at the console.
  std::map<std::string, PeriodicLog> logs;
};

}  // namespace cuisine
