#pragma once

#include <chrono>
#include <cstdint>

namespace cuisine {

/// Tells systemd that the engine is ready, and then that its scans go on. Without systemd it does
/// nothing.
class Watchdog {
 public:
  static void ready();
  static void stopping();
  /// Given the number of scans so far.
  void feed(std::int64_t scans, std::chrono::steady_clock::time_point now);

 private:
  std::int64_t scans_ = 0;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace cuisine
