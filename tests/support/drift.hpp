#pragma once

#include <map>
#include <string>
#include <vector>

#include "tests/support/bench.hpp"

namespace cuisine::test {

struct DoseErrors {
  bool weighed = false;
  double resolution_kg = 0;
  double range_kg = 0;  ///< Of the scale.
  std::vector<double> kg;

  double rms_kg() const;
};

/// Makes batches on chain 3, each with one dose of every product of F31, while each feeder's flow
/// swings by 20 % either way with a period of its own. A weighed dose's error is the simulator's
/// truth. A counted one's is the count, since no dosing can mend a meter's calibration.
std::map<std::string, DoseErrors> dose_with_drift(bool learning, int batches, std::uint64_t seed);

}  // namespace cuisine::test
