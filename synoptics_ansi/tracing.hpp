#pragma once

#include <optional>
#include <string>

#include "synoptics_ansi/picture.hpp"

namespace cuisine::synoptics {

struct Flaw {
  enum class Kind { name, unjoined, stray_pipe };
  Kind kind = Kind::name;
  std::vector<Spot> cells;
  std::string problem;

  Spot spot() const { return cells.front(); }
};

/// Finds where each route of the plant runs in the drawing, by following the drawn pipes from one
/// of its devices to the next, and colours the pipes. So pipes need no bindings, and a drawing that
/// disagrees with the plant is found out: that is what the result reports.
std::vector<Flaw> trace_routes(Picture& picture, const Plant& plant);

}  // namespace cuisine::synoptics
