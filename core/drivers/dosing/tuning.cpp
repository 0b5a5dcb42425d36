#include "core/drivers/dosing/tuning.hpp"

#include <algorithm>

namespace cuisine {
namespace {

/// The share of each error that is taken over. One odd dose then does little harm.
constexpr double gain = 0.3;
/// A pulse is small beside the noise of its measurement, so its share is the mean of about so many.
constexpr double pulses_remembered = 40;
/// A feed that has stopped answering to pulses is tried again after a few doses.
constexpr double pulse_recovery = 0.01;

}  // namespace

void DoseTuning::learn(const DoseLesson& lesson, Millis scan_ms) {
  if (lesson.kg_per_min <= 0) return;
  if (usual_kg_per_min == 0) usual_kg_per_min = lesson.kg_per_min;
  if (learns()) {
    // What is in flight is a time's worth of the flow, so it goes with the flow at once.
    if (kg_per_min > 0) in_flight_kg *= std::clamp(lesson.kg_per_min / kg_per_min, 0.5, 2.0);
    const double cap_kg = tolerance_kg / 2;
    in_flight_kg += std::clamp(gain * (lesson.in_flight_kg - in_flight_kg), -cap_kg, cap_kg);
    in_flight_kg = std::max(in_flight_kg, 0.0);
    const double scan_kg = lesson.kg_per_min / 60 * to_seconds(scan_ms);
    if (lesson.trims > 0) {
      const double share = std::clamp(lesson.trimmed_kg / lesson.trims / scan_kg, -0.5, 1.5);
      pulses_seen = std::clamp(pulses_seen + lesson.trims, lesson.trims, pulses_remembered);
      // The first guess counts as one pulse.
      pulse_share += (share - pulse_share) * lesson.trims / (pulses_seen + 1);
    } else if (most_trims >= 1 && !trims()) {
      pulse_share += pulse_recovery;
    }
  }
  kg_per_min = lesson.kg_per_min;
}

}  // namespace cuisine
