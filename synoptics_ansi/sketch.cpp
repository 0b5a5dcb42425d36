#include "synoptics_ansi/sketch.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/errors.hpp"
#include "core/base/text.hpp"
#include "core/base/unicode.hpp"
#include "synoptics_ansi/glyphs.hpp"

namespace cuisine::synoptics {
namespace {

constexpr std::string_view heading = "title:";

std::size_t index_of(Spot spot) {
  const int index = spot.row * Pictures::columns + spot.column;
  return static_cast<std::size_t>(index);
}

/// A gauge's first row gives its width. Its later rows may have other things drawn over them.
bool extend_gauge(std::vector<Placeholder>& found, Spot spot) {
  for (Placeholder& gauge : found) {
    Area grown = gauge.area;
    ++grown.height;
    if (gauge.glyph != gauge_mark || !grown.holds(spot)) continue;
    gauge.area.height = spot.row - gauge.area.spot.row + 1;
    return true;
  }
  return false;
}

}  // namespace

Area Area::between(Spot corner, Spot opposite) {
  return {{std::min(corner.column, opposite.column), std::min(corner.row, opposite.row)},
          std::abs(corner.column - opposite.column) + 1,
          std::abs(corner.row - opposite.row) + 1};
}

bool Area::holds(Spot other) const {
  return other.column >= spot.column && other.column <= right() && other.row >= spot.row &&
         other.row <= bottom();
}

std::vector<Spot> Area::spots() const {
  std::vector<Spot> all;
  for (int row = spot.row; row <= bottom(); ++row) {
    for (int column = spot.column; column <= right(); ++column) all.push_back({column, row});
  }
  return all;
}

const Sketch::Mark& Sketch::at(Spot spot) const {
  static const Mark blank;
  return whole.holds(spot) ? marks_[index_of(spot)] : blank;
}

void Sketch::put(Spot spot, Mark mark) {
  if (whole.holds(spot)) marks_[index_of(spot)] = std::move(mark);
}

void Sketch::fill(Area area, const Mark& mark) {
  for (const Spot spot : area.spots()) put(spot, mark);
}

std::vector<Placeholder> Sketch::placeholders() const {
  std::vector<Placeholder> found;
  for (const Spot spot : whole.spots()) {
    const Mark& mark = at(spot);
    if (is_symbol(mark.glyph)) found.push_back({mark.glyph, {spot}, mark.binding});
    if (mark.glyph != field_mark && mark.glyph != gauge_mark) continue;
    if (at({spot.column - 1, spot.row}).glyph == mark.glyph) continue;
    if (mark.glyph == gauge_mark && extend_gauge(found, spot)) continue;
    Area run{spot};
    while (at({run.right() + 1, spot.row}).glyph == mark.glyph) ++run.width;
    found.push_back({mark.glyph, run, mark.binding});
  }
  return found;
}

std::vector<std::string> Sketch::read_row(int row, std::string_view line) {
  const std::size_t bar = std::min(line.find('|'), line.size());
  std::u32string glyphs = from_utf8(line.substr(0, bar));
  glyphs.erase(glyphs.find_last_not_of(U' ') + 1);
  if (!glyphs.empty() && row >= Pictures::rows) {
    throw RecurringRefusal(fmt::format("a picture has {} rows", Pictures::rows));
  }
  if (std::ssize(glyphs) > Pictures::columns) {
    throw Refusal(fmt::format("a row has {} columns before the |", Pictures::columns));
  }
  if (std::ranges::any_of(glyphs, is_control)) throw Refusal("use blanks, not tabs, in a drawing");
  int column = 0;
  for (const char32_t glyph : glyphs) put({column++, row}, {glyph});
  return words(line.substr(std::min(bar + 1, line.size())));
}

void Sketch::name(const Placeholder& placeholder, const std::string& binding) {
  for (const Spot spot : placeholder.area.spots()) {
    if (at(spot).glyph == placeholder.glyph) put(spot, {placeholder.glyph, binding});
  }
}

Sketch Sketch::parse(const std::string& text, const std::string& file) {
  Sketch sketch;
  const std::vector<std::string> lines = split(text, '\n');
  std::size_t next = 0;
  while (next + 1 < lines.size() && (trim(lines[next]).empty() || lines[next].starts_with(';'))) {
    sketch.comments.push_back(lines[next++]);
  }
  if (!lines[next].starts_with(heading)) {
    throw LineError(file, next + 1, fmt::format("a picture starts with \"{}\"", heading),
                    LineError::Reach::file);
  }
  sketch.title = trim(std::string_view(lines[next++]).substr(heading.size()));
  int row = 0;
  try {
    std::vector<std::vector<std::string>> names;
    for (; next < lines.size(); ++row) names.push_back(sketch.read_row(row, lines[next++]));
    for (const Placeholder& placeholder : sketch.placeholders()) {
      auto& left = names[static_cast<std::size_t>(placeholder.area.spot.row)];
      sketch.name(placeholder, left.empty() ? std::string(unnamed) : left.front());
      if (!left.empty()) left.erase(left.begin());
    }
    row = 0;
    for (const auto& left : names) {
      if (!left.empty()) throw Refusal("nothing in this row is left for " + left.front());
      ++row;
    }
  } catch (const Refusal& refusal) {
    throw LineError(file, static_cast<std::size_t>(sketch.line_of(row)), refusal);
  }
  return sketch;
}

std::string Sketch::text() const {
  std::string rows;
  const std::vector<Placeholder> all = placeholders();
  for (int row = 0; row < Pictures::rows; ++row) {
    std::u32string glyphs;
    for (int column = 0; column < Pictures::columns; ++column) glyphs += at({column, row}).glyph;
    std::string names;
    for (const Placeholder& placeholder : all) {
      if (placeholder.area.spot.row != row) continue;
      names += ' ';
      names += placeholder.binding.empty() ? unnamed : placeholder.binding;
    }
    if (names.empty()) glyphs.erase(glyphs.find_last_not_of(U' ') + 1);
    rows += fmt::format("{}{}{}\n", to_utf8(glyphs), names.empty() ? "" : "|", names);
  }
  while (rows.ends_with("\n\n")) rows.pop_back();
  std::string before;
  for (const std::string& comment : comments) before += comment + "\n";
  return fmt::format("{}{} {}\n{}", before, heading, title, rows);
}

}  // namespace cuisine::synoptics
