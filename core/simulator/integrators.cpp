#include <algorithm>
#include <cmath>

#include "core/simulator/machine.hpp"

namespace cuisine {
namespace {

class Integrators final : public SimulatedMachine {
 public:
  explicit Integrators(const IntegratorRack& rack)
      : rack_(rack), values_(rack.integrators.size()) {}

  void step(Mechanisms& mechanisms, Random& /*random*/, double step_s) override {
    if (mechanisms.reports_on(rack_.initial)) {
      for (std::size_t i = 0; i < values_.size(); ++i)
        values_[i] = sum(rack_.integrators[i].initial, values_, mechanisms);
    } else if (mechanisms.reports_on(rack_.compute)) {
      // The midpoint method.
      values_ = advanced(advanced(values_, step_s / 2, mechanisms), step_s, mechanisms);
    }
    bool saturated = false;
    for (double& value : values_) {
      value = std::isnan(value) ? 1 : std::clamp(value, -1.0, 1.0);
      saturated = saturated || std::abs(value) == 1;
    }
    if (rack_.saturated) mechanisms.put(rack_.saturated, saturated);
  }

  double output(std::size_t index) const override { return values_[index]; }

  std::map<std::string, double> figures() const override {
    std::map<std::string, double> all;
    for (std::size_t i = 0; i < values_.size(); ++i) all[rack_.integrators[i].name] = values_[i];
    return all;
  }

 private:
  static double sum(const std::vector<IntegratorRack::Term>& terms,
                    const std::vector<double>& values, const Mechanisms& mechanisms) {
    double total = 0;
    for (const IntegratorRack::Term& term : terms) {
      double product = term.factor;
      for (const std::size_t integrator : term.integrators) product *= values[integrator];
      for (const StationId station : term.stations) product *= mechanisms.position(station);
      total += product;
    }
    return total;
  }

  /// The values after that time, at the rates that hold at `at`.
  std::vector<double> advanced(const std::vector<double>& at, double time_s,
                               const Mechanisms& mechanisms) const {
    std::vector<double> later = values_;
    for (std::size_t i = 0; i < later.size(); ++i)
      later[i] += time_s * sum(rack_.integrators[i].rate, at, mechanisms);
    return later;
  }

  const IntegratorRack& rack_;
  std::vector<double> values_;
};

}  // namespace

std::unique_ptr<SimulatedMachine> simulate(const IntegratorRack& rack) {
  return std::make_unique<Integrators>(rack);
}

}  // namespace cuisine
