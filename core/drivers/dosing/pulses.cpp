#include "core/drivers/dosing/pulses.hpp"

#include <algorithm>
#include <cmath>

#include "core/io/pulse_timer.hpp"

namespace cuisine {

Pulses::Pulses(const DoseTuning& tuning, double kg_per_s, Millis scan_ms)
    : tuning_(tuning),
      scan_ms_(scan_ms),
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
  if (tuning_.timed || !tuning_.knows_pulses() || trim_kg_ < tuning_.resolution_kg ||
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
  return static_cast<int>(std::clamp(scans_to_give(most_kg), 1.0, 100.0));
}

double Pulses::scans_to_give(double kg) const {
  // A share above 1 comes from the short trims of a feed that runs up well within a scan. That is
  // taken to be in a quarter of one.
  const double ramp_kg = tuning_.timed && tuning_.pulse_share > 1.05 ? 4 * scan_kg_ : trim_kg_;
  // Until the feed has run up, what it gives goes with the square of the time.
  return std::max(kg / scan_kg_, std::sqrt(std::max(kg, 0.0) / ramp_kg));
}

int Pulses::trims_for(double missing_kg) const {
  // Still within the tolerance if a trim that has not been measured gives a whole scan's flow.
  // A timed one is made for the last count, so it needs more measuring: the PLC may not cut it.
  const bool measured = tuning_.timed ? tuning_.pulses_seen >= 10 : tuning_.knows_pulses();
  const double largest_kg = measured ? trim_kg_ : std::max(trim_kg_, scan_kg_);
  const double safe = std::floor((missing_kg + tuning_.tolerance_kg) / largest_kg);
  const double wanted = tuning_.timed ? std::ceil(whole_counts_kg(missing_kg) / trim_kg_)
                                      : std::round(missing_kg / trim_kg_);
  return static_cast<int>(std::max(std::min({wanted, safe, tuning_.most_trims}), 0.0));
}

double Pulses::whole_counts_kg(double kg) const {
  return std::round(kg / tuning_.resolution_kg) * tuning_.resolution_kg;
}

Pulses::Trim Pulses::next_trim(double missing_kg) const {
  if (trims_for(missing_kg) == 0) return {};
  if (!tuning_.timed) return {1};
  const double time_share = scans_to_give(whole_counts_kg(missing_kg));
  const Millis ticks =
      std::llround(time_share * static_cast<double>(scan_ms_) / PulseTimer::tick_ms);
  const Millis cut_ms = std::max<Millis>(ticks, 1) * PulseTimer::tick_ms;
  return cut_ms < scan_ms_ ? Trim{time_share * time_share, cut_ms} : Trim{1};
}

}  // namespace cuisine
