#pragma once

#include <optional>

#include "synoptics_ansi/palette.hpp"

struct screen;

namespace cuisine {

/// The terminal, in ncurses' hands for as long as this exists.
class Curses {
 public:
  /// What `next_key` gives when the window's size has changed.
  static constexpr char32_t resized = 0x120000;

  /// Throws InputError for a terminal of unknown type.
  explicit Curses(bool ascii = false);
  Curses(const Curses&) = delete;
  Curses& operator=(const Curses&) = delete;
  ~Curses();

  static int columns();
  static int rows();
  static void ring();
  /// For a terminal that has lost what it showed, and perhaps its modes: the next paint sends all.
  static void start_afresh();
  /// A character or a `synoptics::keystroke`, if one is waiting. Ctrl-L also repaints.
  static std::optional<char32_t> next_key();

  /// With `all` unset, only the cells that differ from the last paint.
  void paint(const Screen& screen, bool all);

 private:
  synoptics::Abilities abilities_;
  ::screen* screen_;
  Screen painted_{0, 0};
};

}  // namespace cuisine
