#include "core/dialog/layouts/design.hpp"

#include <fmt/core.h>

#include "core/base/figure.hpp"
#include "core/base/text.hpp"
#include "core/dialog/layouts/control.hpp"
#include "core/dialog/layouts/plot.hpp"

namespace cuisine {
namespace {

std::string model_words(const LagModel& model) {
  return fmt::format("GAIN {}, TIME CONSTANT {} S, DELAY {} S", print_number(model.gain, 4),
                     print_number(model.time_constant, 4), with_comma(model.delay, 1));
}

std::string trial_words(const char* heading, const LoopTrial& trial) {
  return fmt::format(
      "{:<9}OVERSHOOT {:>3.0f}%, {}, SQUARED ERROR {:.0f}", heading, trial.overshoot_pct,
      trial.settling_s ? fmt::format("SETTLED IN {:.0f} S", *trial.settling_s) : "DOES NOT SETTLE",
      trial.squared_error);
}

void add_paragraph(Page& page, const std::string& text) { add_wrapped(page.lines, text, 2); }

}  // namespace

std::string z_parameters(const ZModel& model) {
  Lines items;
  for (std::size_t i = 0; i < model.numerator.size(); ++i) {
    if (model.numerator[i] != 0)
      items.push_back(fmt::format("B{}={}", i, print_number(model.numerator[i], 10)));
  }
  for (std::size_t i = 1; i < model.denominator.size(); ++i) {
    if (model.denominator[i] != 0)
      items.push_back(fmt::format("A{}={}", i, print_number(model.denominator[i], 10)));
  }
  return join(items, " ");
}

Page z_page(const std::string& heading, const ZModel& model) {
  const std::size_t order = std::max(model.numerator.size(), model.denominator.size()) - 1;
  Page page{{heading, "(B0 + B1/Z + ...) OVER (1 + A1/Z + ...), WITH"}};
  add_paragraph(page, z_parameters(model));
  page.lines.push_back(
      order > 7 ? "NO CZ BLOCK IS THAT LONG: TAKE A LONGER PERIOD, OR PUT A DELAY IN LR2 OR LR5"
                : fmt::format("IT FITS CZ{}, WHICH GIVES A POSITION; PEI MAKES INCREMENTS OF THAT",
                              order <= 2 ? 2 : order | 1U));
  return page;
}

void add_fit(Page& page, const Recording& data, const Fit& fit, int rows) {
  const auto [least, most] = std::ranges::minmax(data.output);
  // An output that swings more often than the columns could show is plotted for its end alone.
  const double middle = (least + most) / 2;
  const auto count = std::ssize(data.output);
  std::ptrdiff_t first = count - 1;
  for (int swings = 0; first > 0 && (swings < plot_columns / 6 || count - first < plot_columns);
       --first) {
    const auto row = static_cast<std::size_t>(first);
    swings += (fit.output[row] < middle) != (fit.output[row - 1] < middle) ? 1 : 0;
  }
  add_plot(page,
           {{'o', {data.output.begin() + first, data.output.end()}},
            {'*', {fit.output.begin() + first, fit.output.end()}}},
           rows, std::max((most - least) / 100, 1e-9));
  page.lines.push_back(plot_span(print_number(data.time[static_cast<std::size_t>(first)], 5),
                                 "o MEASURED   * MODEL", print_number(data.time.back(), 5)));
}

Page model_page(const std::string& branch, const Recording& data, const LagFit& found) {
  Page page{{"MODEL FROM " + branch,
             fmt::format("{}; FIT {:.0f}%", model_words(found.model), found.fit.percent)}};
  add_fit(page, data, found.fit, 17);
  return page;
}

Page tuning_page(const LagModel& model, double period_s) {
  // Sampling delays a loop by half a period.
  const LagModel sampled{model.gain, model.time_constant, model.delay + period_s / 2};
  Page page{{"SETTINGS", "FOR " + model_words(model),
             fmt::format("{:<8}{:>8}   {:<26}{}", "", "LOOP (S)", "PI", "PID")}};
  const double brisk_s = std::max(sampled.delay, model.time_constant / 5);
  for (const auto& [name, loop_s] :
       {std::pair("BRISK", brisk_s), std::pair("SMOOTH", 3 * brisk_s)}) {
    const PidSettings pi = suggest_pi(sampled, loop_s);
    const PidSettings pid = suggest_pid(sampled, loop_s);
    page.lines.push_back(
        fmt::format("{:<8}{:>8}   {:<26}K={} TI={} TD={}", name, print_number(loop_s, 3),
                    fmt::format("K={} TI={}", print_number(pi.k, 3), print_number(pi.ti, 3)),
                    print_number(pid.k, 3), print_number(pid.ti, 3), print_number(pid.td, 3)));
  }
  return page;
}

Page trial_page(const std::string& branch, const LoopTrial& trial, const LoopTrial& as_it_is) {
  Page page{
      {"TRIAL OF " + branch, trial_words("AS IT IS", as_it_is), trial_words("CHANGED", trial)}};
  add_pens(page, trial.pens, 17);
  page.lines.push_back(
      plot_span("SETPOINT", "A STEP OF THE LOAD", fmt::format("{:.0f} S", trial.duration_s)));
  page.lines.push_back(plot_span("", "- SETPOINT    * MEASURED    o OUTPUT", ""));
  return page;
}

}  // namespace cuisine
