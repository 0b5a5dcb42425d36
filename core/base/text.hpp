#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cuisine {

std::string_view trim(std::string_view text);
std::string trim_end(std::string text);
std::string upper(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
std::vector<std::string> words(std::string_view text);
std::string join(const std::vector<std::string>& items, std::string_view separator);
/// "T3, T4 OR T5", given " OR " as the last separator.
std::string enumerate(const std::vector<std::string>& items, std::string_view last_separator);
/// "1 FAULT", "2 FAULTS"
std::string counted(std::int64_t count, std::string_view noun);
/// Breaks text at blanks into lines of at most `width`; lines after the first start with `indent`.
std::vector<std::string> wrap(std::string_view text, std::size_t width, std::size_t indent = 0);
/// Of running text, on a screen or on paper.
constexpr std::size_t text_width = 78;
void add_wrapped(std::vector<std::string>& lines, std::string_view text, std::size_t indent);

/// FNV-1a: enough to tell that two texts differ. `earlier` is that of the text before this one.
std::uint32_t checksum(std::string_view text, std::uint32_t earlier = 0);

/// One to nine digits and nothing else.
std::optional<int> parse_whole(std::string_view text);
/// A plain decimal number with an optional sign, and a point or a comma.
std::optional<double> parse_decimal(std::string_view text);

/// The candidate that `word` is most likely a misspelling of, if one is near enough.
std::optional<std::string> nearest(std::string_view word, const std::vector<std::string>& known);
/// "; did you mean X?" or nothing.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

}  // namespace cuisine
