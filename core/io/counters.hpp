#pragma once

#include <vector>

#include "core/io/image.hpp"
#include "core/plant/plant.hpp"

namespace cuisine {

/// Turns the readings of 16-bit counters into pulses. A reading lower than the last is a wrap if
/// the meter's pipes could have carried that much meanwhile, and otherwise a reset.
class Counters {
 public:
  explicit Counters(const Plant& plant);

  /// Takes one scan's readings.
  void take(const Inputs& inputs);
  /// A scan has passed without any.
  void miss();

  /// Since the scan before.
  int pulses(MeterId id) const { return states_[id].pulses; }
  /// Those that this scan found reset. What they counted just before that is lost.
  const std::vector<MeterId>& reset() const { return reset_; }

 private:
  struct State {
    double most_per_s = 0;
    double most_at_once = 0;
    std::optional<Word> last;
    Millis unread_ms = 0;
    int pulses = 0;
  };

  const Plant& plant_;
  PerEntry<Meter, State> states_;
  std::vector<MeterId> reset_;
  unsigned boots_ = 0;
};

}  // namespace cuisine
