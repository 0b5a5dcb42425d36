#include "core/drivers/dosing/pulses.hpp"

#include <algorithm>
#include <cmath>

namespace cuisine {

Pulses::Pulses(const DoseTuning& tuning, double kg_per_s, Millis scan_ms)
    : tuning_(tuning),
      scan_kg_(kg_per_s * to_seconds(scan_ms)),
      trim_kg_(scan_kg_ * tuning.pulse_share) {}

bool Pulses::fine() const {
  return tuning_.trims() && trim_kg_ > 0 && trim_kg_ < 2 * tuning_.tolerance_kg;
}

double Pulses::least_left_kg() const { return std::min(trim_kg_, reach_kg() - scan_kg_) / 2; }

double Pulses::miss_kg(double left_kg) const {
  return std::abs(left_kg - trims_for(left_kg) * trim_kg_);
}

bool Pulses::best_stop(double left_kg) const {
  const double later_scans = std::floor((left_kg - least_left_kg()) / scan_kg_);
  if (later_scans < 1) return true;
  // An earlier stop costs trims, which is worth it only if the instrument can see the gain.
  if (!tuning_.knows_pulses() || trim_kg_ < tuning_.resolution_kg ||
      left_kg > reach_kg() + trim_kg_ / 2)
    return false;
  for (int scans = 1; scans <= static_cast<int>(later_scans); ++scans) {
    if (miss_kg(left_kg - scans * scan_kg_) < miss_kg(left_kg) + tuning_.resolution_kg / 5)
      return false;
  }
  return true;
}

int Pulses::scans_for(double amount_kg) const {
  // Still within the tolerance if the flow is twice what is thought.
  const double most_kg =
      std::min(amount_kg - least_left_kg(), (amount_kg + tuning_.tolerance_kg) / 2);
  // Until the feed has run up, what it gives goes with the square of the time.
  const double scans = std::max(most_kg / scan_kg_, std::sqrt(std::max(most_kg, 0.0) / trim_kg_));
  return static_cast<int>(std::clamp(scans, 1.0, 100.0));
}

int Pulses::trims_for(double missing_kg) const {
  // Still within the tolerance if a trim that has not been measured gives a whole scan's flow.
  const double largest_kg = tuning_.knows_pulses() ? trim_kg_ : std::max(trim_kg_, scan_kg_);
  const double safe = std::floor((missing_kg + tuning_.tolerance_kg) / largest_kg);
  return static_cast<int>(
      std::max(std::min({std::round(missing_kg / trim_kg_), safe, tuning_.most_trims}), 0.0));
}

}  // namespace cuisine
