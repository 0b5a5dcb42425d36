#pragma once

#include <array>

#include "core/base/units.hpp"

namespace cuisine {

/// Fits a straight line to the latest readings of a running feed. The line says where the dose
/// stands and how fast it grows, with much less noise than any one reading.
class FlowGauge {
 public:
  void add(Millis time_ms, double kg) {
    if (count_ == 0) first_ = {to_seconds(time_ms), kg};
    latest_ = readings_.at(count_++ % readings_.size()) = {to_seconds(time_ms), kg};
    if (!ready()) return;
    Reading mean;
    for (const Reading& each : readings_) mean = {mean.s + each.s / size, mean.kg + each.kg / size};
    double spread = 0;
    double together = 0;
    for (const Reading& each : readings_) {
      spread += (each.s - mean.s) * (each.s - mean.s);
      together += (each.s - mean.s) * (each.kg - mean.kg);
    }
    kg_per_s_ = together / spread;
    kg_ = mean.kg + kg_per_s_ * (latest_.s - mean.s);
  }

  bool ready() const { return count_ >= readings_.size(); }

  // These need it to be ready.

  double kg() const { return kg_; }
  double kg_per_s() const { return kg_per_s_; }
  /// Over all that it has been given.
  double mean_kg_per_s() const { return (kg_ - first_.kg) / (latest_.s - first_.s); }

 private:
  static constexpr int size = 16;

  struct Reading {
    double s = 0;
    double kg = 0;
  };

  std::array<Reading, size> readings_{};
  std::size_t count_ = 0;
  Reading first_;
  Reading latest_;
  double kg_ = 0;
  double kg_per_s_ = 0;
};

}  // namespace cuisine
