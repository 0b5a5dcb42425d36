#pragma once

#include "synoptics_ansi/tracing.hpp"

namespace cuisine::synoptics {

/// As much of a sketch as could be bound, and everything that is wrong with it.
struct Proof {
  Picture picture;
  std::vector<Flaw> flaws;
};

Proof prove(const Sketch& sketch, const Kitchen& kitchen);

/// Why a placeholder of that glyph cannot have the name, or nothing if it can.
std::optional<std::string> objection(char32_t glyph, const std::string& binding,
                                     const Kitchen& kitchen);

}  // namespace cuisine::synoptics
