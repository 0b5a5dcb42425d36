#pragma once

#include <memory>

#include "core/kitchen/kitchen.hpp"

namespace cuisine {

/// What a batch did in a dry run. Times count from its start.
struct Timeline {
  struct Span {
    int number = 0;
    Step step;
    Millis reached_ms = 0;
    Millis passed_ms = 0;
  };

  std::vector<Span> steps;
  Millis total_ms = 0;
  std::vector<BatchRecord::Amount> amounts;
  VesselId destination;
  double litres = 0;                   ///< That arrived there.
  std::optional<std::string> failure;  ///< Why it did not end.

  /// What is left to go once `spent_ms` have been spent at that step.
  Millis left_ms(int step, Millis spent_ms) const;
};

/// One batch on a private copy of the plant, made a slice at a time so that it holds up no scan.
/// The copy starts as the plant file says, with the real kitchen's discharge curves and the flows
/// that it has measured. 'HAL is answered at once.
class DryRun {
 public:
  /// The formula is scaled, and has passed its check. With `preloaded` the batch waits in U until
  /// its first doses are in their hoppers, as one does that follows another; time counts
  /// from then.
  DryRun(Kitchen& real, int chain, const Formula& formula, bool preloaded = false);
  DryRun(const DryRun&) = delete;
  DryRun& operator=(const DryRun&) = delete;
  ~DryRun();

  /// True once it is over.
  bool advance();
  const Timeline& timeline() const { return timeline_; }

 private:
  bool scan();
  void follow(Batch& batch);

  struct Copy;
  std::unique_ptr<Copy> copy_;
  bool preloading_;
  Timeline timeline_;
  Millis now_ms_ = 0;
  Millis moved_ms_ = 0;
};

}  // namespace cuisine
