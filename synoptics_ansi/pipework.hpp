#pragma once

#include <array>

#include "synoptics_ansi/glyphs.hpp"
#include "synoptics_ansi/sketch.hpp"

// Which way each piece of pipe is open.
namespace cuisine::synoptics {

/// North, east, south, west.
inline constexpr std::array<Spot, 4> directions = {{{0, -1}, {1, 0}, {0, 1}, {-1, 0}}};
/// For each of `pipe_glyphs`, a bit for each direction it is open to.
inline constexpr std::array<unsigned, 11> pipe_openings = {
    0b1010, 0b0101, 0b0110, 0b1100, 0b0011, 0b1001, 0b0111, 0b1101, 0b1110, 0b1011, 0b1111};

inline std::size_t opposite(std::size_t direction) { return (direction + 2) % 4; }
inline Spot beside(Spot spot, std::size_t direction) {
  return {spot.column + directions.at(direction).column, spot.row + directions.at(direction).row};
}
inline unsigned openings_of(char32_t glyph) {
  return is_pipe(glyph) ? pipe_openings.at(pipe_glyphs.find(glyph)) : 0;
}

}  // namespace cuisine::synoptics
