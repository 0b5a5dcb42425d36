#include "core/control/design/models.hpp"

#include <fmt/core.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "core/base/errors.hpp"

namespace cuisine {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;

constexpr std::size_t highest_order = 7;
constexpr double most_delay_periods = 1000;

Polynomial times(const Polynomial& a, const Polynomial& b) {
  Polynomial product(a.size() + b.size() - 1);
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t k = 0; k < b.size(); ++k) product[i + k] += a[i] * b[k];
  }
  return product;
}

Polynomial plus(Polynomial a, const Polynomial& b, double factor) {
  a.resize(std::max(a.size(), b.size()));
  for (std::size_t i = 0; i < b.size(); ++i) a[i] += factor * b[i];
  return a;
}

/// Takes the zeros off its start, and returns how many there were.
std::size_t strip(Polynomial& polynomial) {
  const auto first = std::ranges::find_if(polynomial, [](double value) { return value != 0; });
  const auto count = static_cast<std::size_t>(first - polynomial.begin());
  polynomial.erase(polynomial.begin(), first);
  return count;
}

ZModel normalised(const Polynomial& numerator, const Polynomial& denominator) {
  if (denominator.front() == 0 || !std::isfinite(denominator.back()))
    throw Refusal("THAT HAS NO FORM IN Z AT THIS PERIOD");
  return {plus({}, numerator, 1 / denominator.front()),
          plus({}, denominator, 1 / denominator.front())};
}

/// By scaling and squaring.
MatrixXd exponential(MatrixXd matrix) {
  const double size = matrix.cwiseAbs().sum();
  if (!(size < 1e12)) throw Refusal("ITS TIME CONSTANTS ARE OUT OF ALL PROPORTION TO THE PERIOD");
  const int halvings = size > 0.5 ? static_cast<int>(std::log2(size)) + 2 : 0;
  matrix /= std::ldexp(1.0, halvings);
  MatrixXd sum = MatrixXd::Identity(matrix.rows(), matrix.cols());
  MatrixXd term = sum;
  for (int power = 1; power <= 18; ++power) {
    term = term.lazyProduct(matrix).eval() / power;
    sum += term;
  }
  for (int i = 0; i < halvings; ++i) sum = sum.lazyProduct(sum).eval();
  return sum;
}

/// By Faddeev and LeVerrier.
Polynomial characteristic(const MatrixXd& matrix) {
  Polynomial coefficients{1};
  MatrixXd step = MatrixXd::Identity(matrix.rows(), matrix.cols());
  for (Index k = 1; k <= matrix.rows(); ++k) {
    step = matrix.lazyProduct(step).eval();
    step.diagonal().array() += coefficients.emplace_back(-step.trace() / static_cast<double>(k));
  }
  return coefficients;
}

/// Time is in periods, the denominator starts with 1, and the numerator is as long.
ZModel behind_hold(const Polynomial& numerator, const Polynomial& denominator, double late) {
  // The companion form, with the held input as a last state.
  const auto order = static_cast<Index>(denominator.size() - 1);
  MatrixXd system = MatrixXd::Zero(order + 1, order + 1);
  Eigen::VectorXd output(order + 1);
  for (Index i = 0; i < order; ++i) {
    const auto place = static_cast<std::size_t>(i + 1);
    system(0, i) = -denominator[place];
    if (i > 0) system(i, i - 1) = 1;
    output(i) = numerator[place] - numerator[0] * denominator[place];
  }
  if (order > 0) system(0, order) = 1;
  output(order) = numerator[0];
  const MatrixXd period = exponential(system);
  ZModel model{{}, characteristic(period.topLeftCorner(order, order))};
  // The numerator is the denominator times the differences of the step response.
  Polynomial pulses;
  Eigen::VectorXd state = exponential(system * (late > 0 ? 1 - late : 0)).col(order);
  if (late > 0) pulses.push_back(0);
  double before = 0;
  for (Index i = 0; i <= order; ++i) {
    pulses.push_back(output.dot(state) - before);
    before = output.dot(state);
    state = period.lazyProduct(state).eval();
  }
  model.numerator = times(model.denominator, pulses);
  model.numerator.resize(pulses.size());
  return model;
}

Polynomial by_tustin(const Polynomial& in_p) {
  Polynomial sum;
  for (std::size_t i = 0; i < in_p.size(); ++i) {
    Polynomial term{in_p[i]};
    for (std::size_t k = 1; k < in_p.size(); ++k)
      term = times(term, k > i ? Polynomial{2, -2} : Polynomial{1, 1});
    sum = plus(sum, term, 1);
  }
  return sum;
}

/// Whether all its roots are inside the unit circle, by Schur and Cohn.
bool stable(Polynomial polynomial) {
  for (; polynomial.size() > 1; polynomial.pop_back()) {
    const double reflection = polynomial.back() / polynomial.front();
    if (std::abs(reflection) >= 1 - 1e-9) return false;
    polynomial = plus(polynomial, {polynomial.rbegin(), polynomial.rend()}, -reflection);
  }
  return true;
}

}  // namespace

std::vector<double> ZModel::response(const std::vector<double>& input) const {
  std::vector<double> output(input.size());
  for (std::size_t k = 0; k < input.size(); ++k) {
    for (std::size_t i = 0; i < numerator.size() && i <= k; ++i)
      output[k] += numerator[i] * input[k - i];
    for (std::size_t i = 1; i < denominator.size() && i <= k; ++i)
      output[k] -= denominator[i] * output[k - i];
  }
  return output;
}

ZModel to_z(Polynomial numerator, Polynomial denominator, double period, double delay,
            bool bilinear) {
  strip(numerator);
  strip(denominator);
  if (denominator.empty() || numerator.empty()) throw Refusal("NEITHER POLYNOMIAL CAN BE ZERO");
  if (numerator.size() > denominator.size())
    throw Refusal("THE NUMERATOR'S DEGREE IS ABOVE THE DENOMINATOR'S");
  if (denominator.size() > highest_order + 1)
    throw Refusal(fmt::format("THE ORDER IS AT MOST {}", highest_order));
  if (period <= 0 || delay < 0 || delay > most_delay_periods * period)
    throw Refusal(
        fmt::format("THE PERIOD IS ABOVE 0, AND THE DELAY 0 TO {} PERIODS", most_delay_periods));
  numerator.insert(numerator.begin(), denominator.size() - numerator.size(), 0);
  const double leading = denominator.front();
  for (std::size_t i = 0; i < denominator.size(); ++i) {
    const double factor = std::pow(period, static_cast<double>(i)) / leading;
    numerator[i] *= factor;
    denominator[i] *= factor;
  }
  const double whole = std::floor(delay / period + 1e-9);
  const double late = delay / period - whole > 1e-9 ? delay / period - whole : 0;
  if (bilinear && late > 0) throw Refusal("THE BILINEAR FORM NEEDS A DELAY OF WHOLE PERIODS");
  ZModel model = bilinear ? ZModel{by_tustin(numerator), by_tustin(denominator)}
                          : behind_hold(numerator, denominator, late);
  model.numerator.insert(model.numerator.begin(), static_cast<std::size_t>(whole), 0);
  return normalised(model.numerator, model.denominator);
}

ZModel corrector_for(const ZModel& process, const ZModel& wanted) {
  Polynomial zeros = process.numerator;
  Polynomial aim = wanted.numerator;
  const std::size_t process_delay = strip(zeros);
  const std::size_t wanted_delay = strip(aim);
  if (zeros.empty() || aim.empty()) throw Refusal("NEITHER NUMERATOR CAN BE ZERO");
  if (wanted_delay < std::max<std::size_t>(process_delay, 1))
    throw Refusal(fmt::format("THE LOOP CANNOT ANSWER SOONER THAN THE PROCESS: AFTER {} SAMPLES",
                              std::max<std::size_t>(process_delay, 1)));
  if (!stable(wanted.denominator)) throw Refusal("THE LOOP THAT IS WANTED IS UNSTABLE");
  if (!stable(process.denominator))
    throw Refusal(
        "THE PROCESS HAS A POLE ON OR OUTSIDE THE UNIT CIRCLE, WHICH CANNOT BE CANCELLED");
  if (!stable(zeros))
    throw Refusal(
        "THE PROCESS HAS A ZERO ON OR OUTSIDE THE UNIT CIRCLE, WHICH CANNOT BE CANCELLED");
  aim.insert(aim.begin(), wanted_delay - process_delay, 0);
  return normalised(times(aim, process.denominator),
                    times(zeros, plus(wanted.denominator, wanted.numerator, -1)));
}

PidSettings suggest_pi(const LagModel& model, double closed_loop) {
  const double horizon = closed_loop + model.delay;
  return {model.time_constant / (model.gain * horizon), std::min(model.time_constant, 4 * horizon)};
}

PidSettings suggest_pid(const LagModel& model, double closed_loop) {
  const double ti = model.time_constant + model.delay / 2;
  return {ti / (model.gain * (closed_loop + model.delay / 2)), ti,
          model.time_constant * model.delay / (2 * ti)};
}

}  // namespace cuisine
