#pragma once

#include <set>

#include "synoptics_ansi/layout/flow.hpp"
#include "synoptics_ansi/sketch.hpp"

// The two forms of an automatic picture. Each keeps to the first `rows` rows.
namespace cuisine::synoptics {

struct Layout {
  Sketch sketch;
  std::vector<std::string> left_out;  ///< What matters most comes first.
};

/// Supplies, hoppers, the mixer and its tanks, from top to bottom, less the `hidden` devices.
Layout draw_flow(const Flow& flow, const Kitchen& kitchen, int rows,
                 const std::set<std::string>& hidden);
/// The chain's vessels, and under them what each of its other tables is doing.
Layout draw_tables(int chain, const Kitchen& kitchen, int rows);

/// A chain's batches and lamps, in a box of four or five rows.
void draw_batches(Sketch& sketch, Area area, int chain, const Kitchen& kitchen);
void draw_mixer(Sketch& sketch, Area area, const Vessel& mixer);

}  // namespace cuisine::synoptics
