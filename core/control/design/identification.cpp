#include "core/control/design/identification.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "core/base/errors.hpp"

namespace cuisine {
namespace {

using Series = std::vector<double>;

constexpr std::size_t fewest_rows = 10;
/// With no more changes than this the data are a step test, which starts at rest.
constexpr std::size_t most_steps = 8;

double mean_of(const Series& values, std::size_t from, std::size_t to) {
  return std::accumulate(values.begin() + static_cast<std::ptrdiff_t>(from),
                         values.begin() + static_cast<std::ptrdiff_t>(to), 0.0) /
         static_cast<double>(to - from);
}

Series less(Series values, double amount) {
  for (double& value : values) value -= amount;
  return values;
}

double dot(const Series& a, const Series& b, std::size_t rows) {
  return std::inner_product(a.begin(), a.begin() + static_cast<std::ptrdiff_t>(rows), b.begin(),
                            0.0);
}

/// The factors of the columns whose sum is nearest to the target, over its first rows.
Series least_squares(const std::vector<Series>& columns, const Series& target, std::size_t rows,
                     double damping = 1e-12) {
  const auto count = std::ssize(columns);
  Eigen::MatrixXd normal(count, count);
  Eigen::VectorXd right(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    const Series& column = columns[static_cast<std::size_t>(i)];
    right(i) = dot(column, target, rows);
    for (Eigen::Index k = 0; k <= i; ++k)
      normal(i, k) = normal(k, i) = dot(column, columns[static_cast<std::size_t>(k)], rows);
    normal(i, i) *= 1 + damping;
  }
  const Eigen::VectorXd factors = normal.ldlt().solve(right);
  return {factors.begin(), factors.end()};
}

/// Gives the error at each row for a set of parameters.
using Errors = std::function<Series(const Series& parameters)>;

double cost(const Series& errors, std::size_t rows) {
  const double sum = dot(errors, errors, rows);
  return std::isfinite(sum) ? sum : INFINITY;
}

/// By Levenberg and Marquardt. The parameters should be of the order of 1.
Series minimise(Series parameters, const Errors& errors_of, std::size_t rows) {
  constexpr double nudge = 1e-6;
  Series errors = errors_of(parameters);
  double damping = 1e-3;
  for (int round = 0; round < 100 && damping < 1e6; ++round) {
    std::vector<Series> slopes;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      Series nudged = parameters;
      nudged[i] += nudge;
      Series& slope = slopes.emplace_back(errors_of(nudged));
      for (std::size_t k = 0; k < rows; ++k) slope[k] = (errors[k] - slope[k]) / nudge;
    }
    Series moved = least_squares(slopes, errors, rows, damping);
    for (std::size_t i = 0; i < moved.size(); ++i) moved[i] += parameters[i];
    Series next = errors_of(moved);
    const double gain = 1 - cost(next, rows) / cost(errors, rows);
    damping *= gain > 0 ? 0.3 : 10;
    if (!(gain > 0)) continue;
    parameters = moved;
    errors = std::move(next);
    if (gain < 1e-10) break;
  }
  return parameters;
}

Fit judge(const Series& measured, const Series& errors, std::size_t rows) {
  const std::size_t from = rows < measured.size() ? rows : 0;
  const double mean = mean_of(measured, from, measured.size());
  Fit fit{measured};
  double wrong = 0;
  double spread = 0;
  for (std::size_t k = 0; k < measured.size(); ++k) {
    fit.output[k] -= errors[k];
    if (k < from) continue;
    wrong += errors[k] * errors[k];
    spread += (measured[k] - mean) * (measured[k] - mean);
  }
  fit.percent = spread > 0 ? 100 * (1 - std::sqrt(wrong / spread)) : 0;
  fit.rms = std::sqrt(wrong / static_cast<double>(measured.size() - from));
  return fit;
}

/// The rows at which the input changes.
std::vector<std::size_t> changes_of(const Recording& data, std::size_t rows) {
  if (rows < fewest_rows) throw Refusal("THERE ARE FEWER THAN 10 ROWS TO FIT");
  std::vector<std::size_t> changes;
  for (std::size_t k = 1; k + 2 < rows; ++k) {
    if (data.input[k] != data.input[k - 1]) changes.push_back(k);
  }
  if (changes.empty())
    throw Refusal(
        "THERE IS NO EXCITATION: THE INPUT NEVER CHANGES, SO THE DATA SAY NOTHING OF THE PROCESS");
  if (dot(less(data.output, data.output.front()), less(data.output, data.output.front()), rows) ==
      0)
    throw Refusal("THE OUTPUT NEVER CHANGES");
  if (data.time[rows - 1] <= data.time.front()) throw Refusal("THE TIME DOES NOT ADVANCE");
  return changes;
}

/// Exact for a held input, at any times and for any delay.
Series lag_response(const Series& time, const Series& input, double time_constant, double delay) {
  Series response(time.size());
  double state = 0;
  std::size_t held = 0;
  for (std::size_t k = 0; k < time.size(); ++k) {
    const double then = time[k] - delay;
    const auto after = [&](double span) {
      return input[held] + (state - input[held]) * std::exp(-span / time_constant);
    };
    for (; held + 1 < time.size() && time[held + 1] <= then; ++held)
      state = after(time[held + 1] - time[held]);
    response[k] = then > time[held] ? after(then - time[held]) : state;
  }
  return response;
}

Series shifted(Series values, std::size_t by) {
  values.insert(values.begin(), by, 0);
  values.resize(values.size() - by);
  return values;
}

Series difference(Series from, const Series& taken, double factor = 1) {
  for (std::size_t k = 0; k < from.size(); ++k) from[k] -= factor * taken[k];
  return from;
}

/// Takes out the two free motions that were left from before the first row. The means have been
/// taken for the point of rest; it is moved only if that explains most of the error.
Series without_start(const Series& errors, const Polynomial& denominator, std::size_t rows) {
  const auto without = [&](const std::vector<Series>& columns) {
    const Series factors = least_squares(columns, errors, rows);
    Series left = errors;
    for (std::size_t i = 0; i < columns.size(); ++i)
      left = difference(std::move(left), columns[i], factors[i]);
    return left;
  };
  Series pulse(errors.size());
  pulse.front() = 1;
  const Series motion = ZModel{{1}, denominator}.response(pulse);
  const Series plain = without({motion, shifted(motion, 1)});
  const Series moved = without({motion, shifted(motion, 1), Series(errors.size(), 1)});
  return cost(moved, rows) < cost(plain, rows) / 2 ? moved : plain;
}

}  // namespace

LagFit fit_lag(const Recording& data, std::size_t rows) {
  const std::vector<std::size_t> changes = changes_of(data, rows);
  const bool from_rest = changes.size() <= most_steps;
  const Series input = less(data.input, data.input.front());
  const Series output =
      less(data.output, mean_of(data.output, 0, from_rest ? changes.front() : rows));
  const double span = data.time[rows - 1] - data.time.front();
  const double period = span / static_cast<double>(rows - 1);
  // The parameters are the logarithm of the time constant and the root of the delay, in periods.
  const auto model_of = [&](const Series& p) {
    return LagModel{0, period * std::exp(p[0]), period * p[1] * p[1]};
  };
  double gain = 0;
  const Errors errors_of = [&](const Series& p) {
    const LagModel model = model_of(p);
    std::vector<Series> columns{lag_response(data.time, input, model.time_constant, model.delay)};
    if (!from_rest) {
      // Where it stood, and what was left of where it came from.
      columns.emplace_back(output.size(), 1.0);
      for (double& value : columns.emplace_back(data.time))
        value = std::exp((data.time.front() - value) / model.time_constant);
    }
    const Series factors = least_squares(columns, output, rows);
    gain = factors.front();
    Series errors = output;
    for (std::size_t i = 0; i < columns.size(); ++i)
      errors = difference(std::move(errors), columns[i], factors[i]);
    return errors;
  };
  std::pair<double, Series> best{INFINITY, {0, 0.5}};
  for (int power = -1; std::ldexp(period, power) < 2 * span; ++power) {
    for (int quarters = 1; period * quarters / 4 < span / 2;
         quarters += std::max(quarters / 2, 3)) {
      const Series start{power * std::log(2.0), std::sqrt(quarters / 4.0)};
      best = std::min(best, {cost(errors_of(start), rows), start});
    }
  }
  const Series found = minimise(best.second, errors_of, rows);
  LagFit result{model_of(found), judge(data.output, errors_of(found), rows)};
  result.model.gain = gain;
  return result;
}

std::optional<SecondOrderFit> fit_second_order(const Recording& data, std::size_t rows) {
  const bool from_rest = changes_of(data, rows).size() <= most_steps;
  const double period =
      (data.time.back() - data.time.front()) / static_cast<double>(data.time.size() - 1);
  for (std::size_t k = 0; k < data.time.size(); ++k) {
    if (std::abs(data.time[k] - data.time.front() - period * static_cast<double>(k)) > 1.5 * period)
      return std::nullopt;
  }
  const Series input = less(data.input, mean_of(data.input, 0, from_rest ? 1 : rows));
  const Series output = less(data.output, mean_of(data.output, 0, from_rest ? 1 : rows));
  // It starts from the first order's answer, at each delay that is likely.
  const LagModel lag = fit_lag(data, rows).model;
  const double pole = std::exp(-period / lag.time_constant);
  const auto latest = static_cast<std::size_t>(lag.delay / period) + 2;
  std::optional<SecondOrderFit> best;
  double least = INFINITY;
  for (std::size_t delay = 0; delay <= latest; delay += 1 + latest / 12) {
    const Series delayed = shifted(input, delay);
    const auto model_of = [&](const Series& p) {
      const double scale = lag.gain * (1 - pole);
      return ZModel{{scale * p[0], scale * p[1]},
                    {1, -pole - p[2] - (1 - pole) * p[3], pole * p[2]}};
    };
    const Errors errors_of = [&](const Series& p) {
      const ZModel model = model_of(p);
      const Series errors = difference(output, model.response(delayed));
      return from_rest ? errors : without_start(errors, model.denominator, rows);
    };
    const Series found = minimise({0.25, 0.25, 0.5, 0}, errors_of, rows);
    if (cost(errors_of(found), rows) >= least) continue;
    least = cost(errors_of(found), rows);
    best = {model_of(found), delay, judge(data.output, errors_of(found), rows)};
  }
  return best;
}

Recording recording_of(const Block& block, double period_s) {
  Recording data;
  const auto add = [&](double step_s, double input, double output) {
    data.time.push_back(static_cast<double>(data.time.size()) * step_s);
    data.input.push_back(input);
    data.output.push_back(output);
  };
  if (block.generator == nullptr) {
    for (std::size_t k = 0; static_cast<double>(k) < block.p[0]; ++k)
      add(period_s * block.p[1], block.m[2 + 2 * k], block.m[1 + 2 * k]);
    return data;
  }
  const Block& generator = *block.generator;
  const bool ternary = generator.type->role == BlockType::Role::ternary_sequence;
  const Series& sequence = maximal_sequence(ternary, static_cast<int>(generator.p[1]));
  const std::size_t length = sequence.size();
  // The second half of a ternary sequence is the first with its sign changed, and says nothing new.
  Series correlation(ternary ? length / 2 : length);
  for (std::size_t lag = 0; lag < correlation.size(); ++lag) {
    for (std::size_t i = 0; i < length; ++i)
      correlation[lag] += sequence[i] * block.m[1 + (i + lag) % length];
  }
  // A binary one does not average to zero. That shifts all of it alike, which shows in its tail.
  const double shift = ternary ? 0 : mean_of(correlation, length - length / 4, length);
  const double peak = generator.p[0] *
                      (ternary ? dot(sequence, sequence, length) : static_cast<double>(length + 1));
  const double step_s = period_s * generator.p[2];
  add(step_s, 0, 0);
  add(step_s, 1, 0);
  for (const double value : correlation)
    add(step_s, 1, data.output.back() + (value - shift) / peak);
  return data;
}

}  // namespace cuisine
