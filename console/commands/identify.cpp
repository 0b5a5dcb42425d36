#include <fmt/core.h>

#include <numeric>

#include "console/commands/commands.hpp"
#include "core/base/data_table.hpp"
#include "core/base/errors.hpp"
#include "core/base/text.hpp"
#include "core/base/text_file.hpp"
#include "core/dialog/layouts/design.hpp"

namespace cuisine {
namespace {

std::string listed(const Polynomial& numbers, std::size_t from) {
  Lines items;
  for (std::size_t i = from; i < numbers.size(); ++i)
    items.push_back(fmt::format("{:.6g}", numbers[i]));
  return join(items, ", ");
}

void print_json(const Recording& data, std::size_t rows, const LagFit& lag,
                const std::optional<SecondOrderFit>& second, const char* unit) {
  fmt::print(
      R"({{"rows": {}, "fitted_rows": {}, "time_unit": "{}", "gain": {:.6g}, "time_constant": {:.6g}, "delay": {:.6g}, )"
      R"("fit_percent": {:.4f}, "rms_error": {:.6g}, "second_order": )",
      data.time.size(), rows, unit, lag.model.gain, lag.model.time_constant, lag.model.delay,
      lag.fit.percent, lag.fit.rms);
  if (!second) return fmt::print("null}}\n");
  fmt::print(
      R"({{"a": [{}], "b": [{}], "delay_samples": {}, "fit_percent": {:.4f}, "rms_error": {:.6g}}}}})"
      "\n",
      listed(second->model.denominator, 1), listed(second->model.numerator, 0),
      second->delay_samples, second->fit.percent, second->fit.rms);
}

void print_text(const Recording& data, std::size_t rows, const LagFit& lag,
                const std::optional<SecondOrderFit>& second, const char* unit) {
  fmt::print("First order with a delay, fitted to {} rows{}; times are in {}\n", rows,
             rows < data.time.size()
                 ? fmt::format(" and judged on the other {}", data.time.size() - rows)
                 : "",
             unit);
  fmt::print(
      "  gain           {:.5g}\n  time_constant  {:.5g}\n  delay          {:.4g}\n  fit_percent    "
      "{:.1f}\n  rms_error      {:.3g}\n",
      lag.model.gain, lag.model.time_constant, lag.model.delay, lag.fit.percent, lag.fit.rms);
  if (second) {
    fmt::print(
        "Second order in z: a = {}; b = {}; delay {} samples\n  fit_percent    {:.1f}\n  rms_error "
        "     {:.3g}\n",
        listed(second->model.denominator, 1), listed(second->model.numerator, 0),
        second->delay_samples, second->fit.percent, second->fit.rms);
  }
  Page plot;
  add_fit(plot, data, lag.fit, 17);
  fmt::print("\n{}\n", join(plot.lines, "\n"));
}

}  // namespace

int identify_command(const Options& options) {
  const DataTable table(read_text_file(options.file), options.file);
  Recording data{{}, table.column(options.input_column), table.column(options.output_column)};
  if (data.input == data.output) throw InputError("the input and the output are the same figures");
  if (options.time_column) {
    data.time = table.column(*options.time_column, true);
    const double start = data.time.front();
    for (double& time : data.time) time -= start;
  } else {
    data.time.resize(data.input.size());
    std::iota(data.time.begin(), data.time.end(), 0.0);
  }
  const std::size_t rows = options.fit_rows.value_or(data.time.size());
  if (rows > data.time.size())
    throw InputError(fmt::format("{}: has only {} rows", options.file, data.time.size()));
  const LagFit lag = fit_lag(data, rows);
  if (lag.fit.percent < 5)
    throw Refusal(
        fmt::format("the input explains next to nothing of the output (fit {:.1f} %): it needs "
                    "more excitation, unless a column holds a stray value such as -9999",
                    lag.fit.percent));
  (options.format == "json" ? print_json : print_text)(
      data, rows, lag, fit_second_order(data, rows),
      !options.time_column                          ? "samples"
      : table.has_clock_times(*options.time_column) ? "seconds"
                                                    : "the time column's unit");
  return 0;
}

}  // namespace cuisine
