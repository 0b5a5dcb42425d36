#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/dialog/pictures.hpp"

namespace cuisine::synoptics {

struct Spot {
  int column = 0;
  int row = 0;

  auto operator<=>(const Spot&) const = default;
};

struct Area {
  Spot spot;  ///< Its top left corner.
  int width = 1;
  int height = 1;

  static Area between(Spot corner, Spot opposite);
  int right() const { return spot.column + width - 1; }
  int bottom() const { return spot.row + height - 1; }
  bool holds(Spot other) const;
  std::vector<Spot> spots() const;
};

/// A symbol, a field or a gauge, and the name it is given.
struct Placeholder {
  char32_t glyph = U' ';
  Area area;
  std::string binding;
};

/// The name for a run of "#" that is no field, as in "TANK #2".
inline constexpr std::string_view as_text = "text";
/// What a placeholder has when its row ran out of names.
inline constexpr std::string_view unnamed = "?";

/// A picture as its file has it: characters and names, tied to no kitchen and perhaps wrong.
class Sketch {
 public:
  struct Mark {
    char32_t glyph = U' ';
    std::string binding;  ///< On every cell of a placeholder, so that it moves with them.
    unsigned joins = 0;   ///< The ways a pipe was drawn from here. A lone end has no glyph.

    bool operator==(const Mark& other) const {
      return glyph == other.glyph && binding == other.binding;
    }
  };

  static constexpr Area whole{{0, 0}, Pictures::columns, Pictures::rows};

  /// Throws InputError for text that does not have the shape of a picture.
  static Sketch parse(const std::string& text, const std::string& file);
  std::string text() const;
  /// False if its text would be read as something else, as when two fields touch.
  bool can_be_written() const { return parse(text(), "") == *this; }

  /// Outside the picture there are blanks, and what is put there is dropped.
  const Mark& at(Spot spot) const;
  void put(Spot spot, Mark mark);
  void fill(Area area, const Mark& mark);
  /// In the order they are read.
  std::vector<Placeholder> placeholders() const;
  /// The line of its file, counted from 1.
  int line_of(int row) const { return static_cast<int>(comments.size()) + 2 + row; }

  bool operator==(const Sketch&) const = default;

  std::vector<std::string> comments;  ///< The lines before the title.
  std::string title;

 private:
  std::vector<std::string> read_row(int row, std::string_view line);
  void name(const Placeholder& placeholder, const std::string& binding);

  std::vector<Mark> marks_ = std::vector<Mark>(std::size_t{Pictures::columns} * Pictures::rows);
};

}  // namespace cuisine::synoptics
