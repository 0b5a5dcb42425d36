#pragma once

#include "core/dialog/view.hpp"

namespace cuisine {

inline constexpr int plot_columns = 66;
/// The width of a row's label and of the axis.
inline constexpr int plot_margin = 10;

/// Round figures for every fourth row, which between them cover the values.
struct Axis {
  static constexpr int label_every = 4;

  /// `count` rows, which is a multiple of four and one more. No step is less than `finest`.
  Axis(double least, double most, double finest, int count);

  /// In half rows from the bottom.
  int height_of(double value) const;
  /// The margin of a row, counted from the bottom.
  std::string label(int row) const;

  int rows;
  double bottom = 0;
  double step = 0;
  int decimals = 0;
};

struct Pen {
  char mark = '*';
  std::vector<double> values;  ///< Spread over the columns. What is not a number leaves a gap.
};

/// Adds the rows of a plot to the page. A later pen writes over an earlier one.
void add_plot(Page& page, const std::vector<Pen>& pens, int rows, double finest);
/// The line under a plot.
std::string plot_span(const std::string& left, const std::string& middle, const std::string& right);

}  // namespace cuisine
