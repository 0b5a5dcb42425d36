#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "core/plant/plant.hpp"

namespace cuisine {

/// The controller's side of a transfer station, which holds its position whenever nothing drives
/// it. It takes a position in an output word, or is turned by the two relays of a driver table.
struct Station {
  std::string name;
  const StationWiring* wiring = nullptr;  ///< None for a table's.
  SensorId read_back;
  double turn_pct = 0;  ///< What one scan of a relay does.

  double position_pct = 0;
  double owed_pct = 0;  ///< What the relays have yet to turn.
  bool local = false;   ///< It is not the computer's to drive.
  bool driven = false;

  /// Returns the part that it could not take.
  double move(double increment_pct) {
    double& moved = wiring != nullptr ? position_pct : owed_pct;
    const double wanted = moved + increment_pct;
    moved = wiring != nullptr ? std::clamp(wanted, 0.0, 100.0)
                              : std::clamp(wanted, -1.5 * turn_pct, 1.5 * turn_pct);
    return wanted - moved;
  }

  /// For the table: 1 or -1 if a relay is to be on in this scan.
  int take_turn() {
    if (std::abs(owed_pct) < 0.75 * turn_pct) return 0;
    const int way = owed_pct > 0 ? 1 : -1;
    owed_pct -= way * turn_pct;
    return way;
  }
};

}  // namespace cuisine
