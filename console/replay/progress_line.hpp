#pragma once

#include <fmt/core.h>

#include <chrono>
#include <cstdio>

#include "core/base/calendar.hpp"

namespace cuisine {

/// Shows on standard error how far a replay has come, once it has run for a second.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  void show(const Clock& clock) {
    const auto now = Steady::now();
    if (now < next_) return;
    next_ = now + std::chrono::milliseconds(200);
    std::fflush(stdout);
    fmt::print(stderr, "\rcuisine: the replay is at {}", clock.now().stamp());
    shown_ = true;
  }

  /// Before anything else is written to the terminal.
  void clear() {
    if (shown_) std::fputs("\r\x1B[K", stderr);
    shown_ = false;
  }

 private:
  using Steady = std::chrono::steady_clock;

  Steady::time_point next_ = Steady::now() + std::chrono::seconds(1);
  bool shown_ = false;
};

}  // namespace cuisine
