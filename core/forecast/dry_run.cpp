#include "core/forecast/dry_run.hpp"

#include "core/forecast/trial_batch.hpp"

namespace cuisine {
namespace {

/// A couple of milliseconds' work.
constexpr int scans_per_slice = 250;

/// An odd number, and no more than fit into an hour of the plant's time.
std::size_t trials_for(Millis batch_ms) {
  const Millis fitting = 3'600'000 / std::max<Millis>(batch_ms, 1);
  return static_cast<std::size_t>(std::clamp<Millis>((fitting - 1) | 1, 1, 7));
}

}  // namespace

DryRun::DryRun(Kitchen& real, int chain, const Formula& formula, bool preloaded)
    : real_(real),
      chain_(chain),
      formula_(formula),
      preloaded_(preloaded),
      trial_(std::make_unique<TrialBatch>(real, chain, formula, preloaded, 0)) {}

DryRun::~DryRun() = default;

bool DryRun::advance() {
  for (int i = 0; trial_ && i < scans_per_slice; ++i) {
    if (!trial_->scan()) continue;
    if (trial_->timeline().failure) timelines_.clear();
    timelines_.push_back(trial_->timeline());
    std::ranges::sort(timelines_, {}, &Timeline::total_ms);
    trial_.reset();
    if (timeline().failure || timelines_.size() >= trials_for(timelines_.front().total_ms)) break;
    trial_ = std::make_unique<TrialBatch>(real_, chain_, formula_, preloaded_, timelines_.size());
    break;
  }
  return !trial_;
}

}  // namespace cuisine
