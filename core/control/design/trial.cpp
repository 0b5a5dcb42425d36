#include "core/control/design/trial.hpp"

#include "core/base/errors.hpp"

namespace cuisine {
namespace {

constexpr double most_samples = 200'000;

void sum_up(LoopTrial& trial, double period_s) {
  const std::size_t half = trial.pens.size() / 2;
  std::size_t unsettled = 0;
  for (std::size_t k = 0; k < trial.pens.size(); ++k) {
    const double error = trial.pens[k].measurement - trial.pens[k].setpoint;
    trial.squared_error += error * error * period_s;
    if (k >= half) continue;
    trial.overshoot_pct = std::max(trial.overshoot_pct, 100 * error / LoopTrial::step_pct);
    if (std::abs(error) > 0.05 * LoopTrial::step_pct) unsettled = k + 1;
  }
  if (unsettled < half * 9 / 10) trial.settling_s = static_cast<double>(unsettled) * period_s;
}

}  // namespace

LoopTrial try_loop(const Branch& real, BranchCard card, const LagModel& model, double period_s) {
  constexpr double start = LoopTrial::start_pct;
  if (!card.has_setpoint || card.measurements.empty() ||
      (real.station == nullptr && real.slave == nullptr))
    throw Refusal("A TRIAL NEEDS A BRANCH WITH A SETPOINT, A MEASUREMENT AND AN OUTPUT");
  LoopTrial trial{std::max(8 * model.time_constant + 40 * model.delay, 200 * period_s)};
  if (trial.duration_s > most_samples * period_s)
    throw Refusal("THAT PROCESS IS TOO SLOW FOR THE BRANCH'S PERIOD");
  const ZModel process = to_z({model.gain}, {model.time_constant, 1}, period_s, model.delay);

  Branch copy(std::move(card));
  copy.upstream = real.upstream;
  copy.slave = real.slave;
  copy.connect();
  const StationWiring wiring;
  Station station{.wiring = &wiring, .position_pct = start};
  copy.slave = nullptr;
  copy.station = &station;
  copy.measured_pct = real.measured_pct;
  copy.indicator = real.indicator;

  const auto samples = static_cast<std::size_t>(trial.duration_s / period_s);
  std::vector<double> inputs;
  double response = 0;
  for (std::size_t k = 0; k < samples; ++k) {
    response *= process.denominator.size() > 1 ? -process.denominator[1] : 0;
    for (std::size_t i = 1; i < process.numerator.size() && i <= k; ++i)
      response += process.numerator[i] * inputs[k - i];
    copy.measured_pct[0] = start + response;
    // The first sample may set the setpoint by itself, so the step comes with the second.
    copy.setpoint_pct = start + (k > 0 ? LoopTrial::step_pct : 0);
    if (!copy.compute(period_s)) throw Refusal("A BLOCK OVERFLOWS");
    if (k > 0) copy.apply(period_s);
    inputs.push_back(station.position_pct - start -
                     (k >= samples / 2 ? LoopTrial::step_pct / model.gain : 0));
    trial.pens.push_back({static_cast<float>(k > 0 ? copy.setpoint_pct : start),
                          static_cast<float>(start + response),
                          static_cast<float>(station.position_pct)});
  }
  sum_up(trial, period_s);
  return trial;
}

}  // namespace cuisine
