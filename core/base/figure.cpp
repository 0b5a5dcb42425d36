#include "core/base/figure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/errors.hpp"
#include "core/base/text.hpp"

namespace cuisine {
namespace {

std::int64_t grams_per_unit(int decimals) {
  std::int64_t grams = 1000;
  for (int i = 0; i < decimals; ++i) grams /= 10;
  return grams;
}

}  // namespace

std::string FigureFormat::print(std::int64_t figure, int width) const {
  std::string text = fmt::format("{:0{}}", figure, width);
  return text.insert(text.size() - static_cast<std::size_t>(decimals), ",");
}

Mass FigureFormat::rounded(Mass mass) const {
  const std::int64_t unit = grams_per_unit(decimals);
  return {(std::max<std::int64_t>(mass.grams, 0) + unit / 2) / unit * unit};
}

std::string FigureFormat::print(Mass mass, int width) const {
  return print(rounded(mass).grams / grams_per_unit(decimals), width);
}

Mass FigureFormat::mass(int figure) const { return {figure * grams_per_unit(decimals)}; }

int FigureFormat::parse(std::string_view text) const {
  const std::size_t comma = std::min(text.find_first_of(".,"), text.size());
  const std::string whole(text.substr(0, comma));
  std::string fraction(text.substr(std::min(comma + 1, text.size())));
  const std::string all = whole + fraction;
  if (all.empty() || all.find_first_not_of("0123456789") != std::string::npos) {
    throw Refusal(text.empty() ? "A FIGURE IS MISSING: " + pattern()
                               : fmt::format("{} IS NOT A FIGURE: {}", text, pattern()));
  }
  const auto wanted = static_cast<std::size_t>(decimals);
  // Spare zeros are harmless, except that "1,000" may mean a thousand.
  const bool too_fine =
      fraction.size() > wanted &&
      (fraction.size() == 3 || fraction.find_first_not_of('0', wanted) != std::string::npos);
  fraction.resize(wanted, '0');
  const auto figure = parse_whole("0" + whole + fraction);
  if (too_fine || !figure || *figure > largest) {
    throw Refusal(fmt::format("{} DOES NOT FIT THE FORMAT {}", text, pattern()));
  }
  return *figure;
}

std::string with_comma(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", value, decimals);
  if (text.find_first_not_of("-0.") == std::string::npos && text.front() == '-') text.erase(0, 1);
  std::ranges::replace(text, '.', ',');
  return text;
}

std::string without_zeros(double value, int decimals) {
  std::string text = with_comma(value, decimals);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == ',') text.pop_back();
  return text;
}

std::string print_number(double value, int digits) {
  if (value == 0 || !std::isfinite(value)) return value == 0 ? "0" : "???";
  // Never with an exponent, which no answer could be typed in.
  const int magnitude = static_cast<int>(std::floor(std::log10(std::abs(value))));
  return without_zeros(value, std::clamp(digits - 1 - magnitude, 1, 15));
}

std::string minutes_and_seconds(Millis time_ms) {
  const std::int64_t seconds = (time_ms + 999) / 1000;
  return fmt::format("{:02},{:02}", seconds / 60, seconds % 60);
}

}  // namespace cuisine
