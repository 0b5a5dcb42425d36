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

/// One dose of each product, and the discharges that bring them all into the mixer.
struct DoseTrial {
  const Plant& plant;
  int chain = 1;
  std::string steps;
};

/// The products of F31, on chain 3.
DoseTrial coating_trial();
/// All those of the paint plant.
DoseTrial paint_trial();

/// Makes batches while each feeder's flow swings by 20 % either way, with a period of its own.
/// A weighed dose's error is the simulator's truth. A counted one's is the count, since no dosing
/// can mend a meter's calibration.
std::map<std::string, DoseErrors> dose_with_drift(const DoseTrial& trial, bool learning,
                                                  int batches, std::uint64_t seed);

}  // namespace cuisine::test
