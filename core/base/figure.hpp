#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/base/units.hpp"

namespace cuisine {

/// The kitchen's way of writing a number: four digits around a fixed comma, such as "078,3".
/// A figure is held as those digits without the comma, 783.
struct FigureFormat {
  static constexpr int digits = 4;
  static constexpr int largest = 9999;
  int decimals = 0;

  /// "000,0"
  std::string pattern() const { return print(0); }
  std::string print(std::int64_t figure, int width = digits) const;
  /// Rounds to the last digit. Scale noise below zero prints as zero.
  std::string print(Mass mass, int width = digits) const;
  /// To its last digit, half up, and not below zero.
  Mass rounded(Mass mass) const;
  Mass mass(int figure) const;
  /// Throws a Refusal for anything that the format cannot hold exactly.
  int parse(std::string_view text) const;
};

/// A number with a decimal comma: "21,4".
std::string with_comma(double value, int decimals);
/// The same, less the zeros that end its decimals, of which there must be one or more.
std::string without_zeros(double value, int decimals);
/// With a decimal comma, and at most that many significant digits: "0,333".
std::string print_number(double value, int digits = 7);
/// "15,00" for a quarter of an hour. Part of a second counts as one.
std::string minutes_and_seconds(Millis time_ms);

}  // namespace cuisine
