#include "core/dialog/scan_times.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/figure.hpp"

namespace cuisine {

void ScanTimes::note(Time late, Time work, Time allowed) {
  ++scans_;
  if (late + work > allowed) ++overruns_;
  total_work_ += work;
  worst_work_ = std::max(worst_work_, work);
  worst_late_ = std::max(worst_late_, late);
  const auto last = static_cast<double>(late_bins_.size() - 1);
  ++late_bins_.at(static_cast<std::size_t>(std::clamp(late.count() / bin_ms, 0.0, last)));
}

Lines ScanTimes::print() const {
  if (scans_ == 0) return {"SCANS", "NONE HAS BEEN RUN IN REAL TIME"};
  std::size_t bins = 0;
  for (std::int64_t counted = 0; counted * 100 < scans_ * 99; ++bins)
    counted += late_bins_.at(bins);
  const double p99_ms = bins == late_bins_.size()
                            ? worst_late_.count()
                            : std::min(static_cast<double>(bins) * bin_ms, worst_late_.count());
  return {"SCANS", fmt::format("RUN {}, OVERRUNS {}", scans_, overruns_),
          fmt::format("WORK: MEAN {} MS, WORST {} MS",
                      with_comma(total_work_.count() / static_cast<double>(scans_), 2),
                      with_comma(worst_work_.count(), 2)),
          fmt::format("LATE: 99 % WITHIN {} MS, WORST {} MS", with_comma(p99_ms, 1),
                      with_comma(worst_late_.count(), 1))};
}

}  // namespace cuisine
