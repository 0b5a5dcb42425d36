#pragma once

#include <array>
#include <chrono>
#include <cstdint>

#include "core/dialog/view.hpp"

namespace cuisine {

/// How an engine has kept real time. Whoever runs its scans tells it of each.
class ScanTimes {
 public:
  using Time = std::chrono::duration<double, std::milli>;

  /// A scan overruns if it ends more than `allowed` after it was due.
  void note(Time late, Time work, Time allowed);
  std::int64_t scans() const { return scans_; }
  Lines print() const;

 private:
  static constexpr double bin_ms = 0.1;

  std::int64_t scans_ = 0;
  std::int64_t overruns_ = 0;
  Time total_work_{};
  Time worst_work_{};
  Time worst_late_{};
  std::array<std::int64_t, 1000> late_bins_{};
};

}  // namespace cuisine
