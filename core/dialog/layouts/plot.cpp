#include "core/dialog/layouts/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/figure.hpp"
#include "core/base/text.hpp"

namespace cuisine {

Axis::Axis(double least, double most, double finest, int count) : rows(count) {
  const double intervals = (rows - 1.0) / label_every;
  for (double decade = std::pow(10, std::floor(std::log10(finest)));; decade *= 10) {
    for (const double factor : {1.0, 2.0, 2.5, 5.0}) {
      step = factor * decade;
      bottom = std::floor(least / step + 0.02) * step;
      decimals = std::max(
          0, static_cast<int>(std::ceil(-std::log10(decade) - 1e-9)) + (factor == 2.5 ? 1 : 0));
      if (step >= finest && bottom + (intervals + 0.02) * step >= most) return;
    }
  }
}

int Axis::height_of(double value) const {
  return static_cast<int>(
      std::clamp(std::floor((value - bottom) / step * label_every * 2 + 1), 0.0, 2.0 * rows - 1));
}

std::string Axis::label(int row) const {
  const bool labelled = row % label_every == 0;
  return fmt::format("{:>{}} {}",
                     labelled ? with_comma(bottom + step * row / label_every, decimals) : "",
                     plot_margin - 2, labelled ? '+' : '|');
}

void add_plot(Page& page, const std::vector<Pen>& pens, int rows, double finest) {
  double least = INFINITY;
  double most = -least;
  for (const Pen& pen : pens) {
    for (const double value : pen.values) {
      if (!std::isfinite(value)) continue;
      least = std::min(least, value);
      most = std::max(most, value);
    }
  }
  if (least > most) return page.lines.push_back("THERE IS NOTHING TO PLOT YET");
  const Axis axis(least, most, finest, rows);
  Lines grid(static_cast<std::size_t>(rows), std::string(plot_columns, ' '));
  for (const Pen& pen : pens) {
    for (std::size_t column = 0; column < plot_columns && !pen.values.empty(); ++column) {
      const double value = pen.values[column * pen.values.size() / plot_columns];
      if (std::isfinite(value))
        grid[static_cast<std::size_t>(axis.height_of(value) / 2)][column] = pen.mark;
    }
  }
  for (int row = rows - 1; row >= 0; --row) {
    std::string line = axis.label(row) + grid[static_cast<std::size_t>(row)];
    page.inks[page.lines.size()] = Ink::product;
    page.lines.push_back(trim_end(line));
  }
}

std::string plot_span(const std::string& left, const std::string& middle,
                      const std::string& right) {
  return fmt::format("{:{}}{:<10}{:^{}}{:>10}", "", plot_margin, left, middle, plot_columns - 20,
                     right);
}

}  // namespace cuisine
