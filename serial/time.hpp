#pragma once

#include <chrono>

#include "core/base/units.hpp"

namespace cuisine::serial {

// The protocols are told the time, and never ask for it. So tests run them in simulated time.

using Instant = std::chrono::steady_clock::time_point;
using Duration = std::chrono::steady_clock::duration;

/// How long a time of the plant's takes at a speed.
inline Duration real_time(double plant_ms, double speed) {
  return std::chrono::duration_cast<Duration>(
      std::chrono::duration<double, std::milli>(plant_ms / speed));
}

inline Millis in_ms(Duration time) {
  return std::chrono::duration_cast<std::chrono::milliseconds>(time).count();
}

/// A byte is ten bits on the line.
inline double bytes_per_scan(int baud, Millis scan_ms) { return baud * to_seconds(scan_ms) / 10; }

}  // namespace cuisine::serial
