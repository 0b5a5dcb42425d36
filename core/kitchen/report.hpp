#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "core/kitchen/archive.hpp"

namespace cuisine {

/// What the master tells its standby in every scan: the checkpoint, with its reports on the
/// batches, and all that lets the other tables go on without a stop. Things are given by their
/// place in the plant, which both computers share.
struct Report {
  Checkpoint checkpoint;
  std::vector<double> variables;        ///< Those that the tables declare as mirrored.
  std::map<std::size_t, Fault> faults;  ///< By table.
  std::vector<std::string> unacknowledged_alarms;
  std::vector<std::vector<std::int64_t>> programs;
  std::vector<Words>
      forcings;  ///< Empty, or the held bits and their values, of inputs and outputs.
};

}  // namespace cuisine
