#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <string>
#include <vector>

namespace cuisine::test {

// For the benchmarks. No test depends on how long anything takes.

using Steady = std::chrono::steady_clock;

inline double ms_since(Steady::time_point start) {
  return std::chrono::duration<double, std::milli>(Steady::now() - start).count();
}

/// A benchmark's exit status.
inline int run_reporting(const std::function<void()>& benchmark) try {
  benchmark();
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}

inline void report(const std::string& what, std::vector<double> times_ms) {
  std::ranges::sort(times_ms);
  fmt::print("{}: median {:.2f} ms, p99 {:.2f} ms, worst {:.2f} ms ({} samples)\n", what,
             times_ms[times_ms.size() / 2], times_ms[times_ms.size() * 99 / 100], times_ms.back(),
             times_ms.size());
  std::fflush(stdout);
}

}  // namespace cuisine::test
