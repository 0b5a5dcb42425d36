#pragma once

#include <string>
#include <vector>

namespace cuisine {

/// Columns of numbers, as loggers and spreadsheets save them: parted by commas, semicolons, tabs or
/// blanks, with or without a header, below any lines of title.
class DataTable {
 public:
  static constexpr std::size_t most_rows = 200'000;

  /// These throw InputError, with the line.
  DataTable(const std::string& text, std::string file);
  /// By its name, or by its number from 1. With `times`, clock times and dates are seconds.
  std::vector<double> column(const std::string& wanted, bool times = false) const;
  /// Of a column that has been read.
  bool has_clock_times(const std::string& wanted) const;

 private:
  struct Row {
    std::size_t line = 0;
    std::vector<std::string> cells;
  };

  std::size_t index_of(const std::string& wanted) const;

  std::string file_;
  std::vector<std::string> names_;  ///< The last line above the data.
  std::vector<std::string> above_;  ///< The one before: the names, if the last has the units.
  bool names_fit_ = false;          ///< It is certain which name belongs to which column.
  std::vector<Row> rows_;
};

}  // namespace cuisine
