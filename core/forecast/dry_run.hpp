#pragma once

#include <memory>

#include "core/forecast/timeline.hpp"
#include "core/kitchen/kitchen.hpp"

namespace cuisine {

class TrialBatch;

/// One batch on a private copy of the plant, made a slice at a time so that it holds up no scan.
/// The copy starts as the plant file says, with the real kitchen's discharge curves and the flows
/// that it has measured. 'HAL is answered at once. Chance weighs most in a short batch, so that is
/// made several times, and the middle one in duration is taken.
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
  /// Only once it is over.
  const Timeline& timeline() const { return timelines_[timelines_.size() / 2]; }

 private:
  Kitchen& real_;
  int chain_;
  Formula formula_;
  bool preloaded_;
  std::unique_ptr<TrialBatch> trial_;  ///< None once it is over.
  std::vector<Timeline> timelines_;    ///< The shortest first.
};

}  // namespace cuisine
