#pragma once

#include "core/drivers/table_setup.hpp"

namespace cuisine {

/// A variable-speed drive. There are no analog outputs: two relays turn its setting up and down
/// until its tachometer shows the speed that is wanted.
class SpeedDrive {
 public:
  /// `role` is the table's entry that names the drive.
  SpeedDrive(TableSetup& setup, std::string_view role) {
    const Node& name = setup.fields().required(role);
    const Device& drive = setup.plant().devices[resolve(setup.plant().devices, name)];
    if (!drive.speed) name.fail(drive.name + " needs a \"speed\" sensor", Flaw::lacks_part);
    tachometer_ = drive.speed;
    limit_ms_ = from_seconds(1.5 * drive.ramp_s);
    faster_ = setup.device(drive.faster, TableSetup::Use::signal);
    slower_ = setup.device(drive.slower, TableSetup::Use::signal);
    // Wider than half of what one scan can turn it, or the relays would hunt.
    band_pct_ = 0.75 * 100 * to_seconds(setup.plant().scan_ms) / drive.ramp_s;
  }

  SensorId tachometer() const { return tachometer_; }

  int way_to(double speed_pct, double wanted_pct) const {
    return speed_pct < wanted_pct - band_pct_ ? 1 : speed_pct > wanted_pct + band_pct_ ? -1 : 0;
  }
  Bits relay(int way) const { return way > 0 ? faster_ : way < 0 ? slower_ : 0; }

  /// True, once, when the same relay has been on, in all, for longer than the whole range takes.
  bool overdue(Bits relay, Millis step_ms) {
    if (relay == 0) return false;
    turning_ms_ = relay == last_relay_ ? turning_ms_ + step_ms : 0;
    last_relay_ = relay;
    if (turning_ms_ <= limit_ms_) return false;
    turning_ms_ = 0;
    return true;
  }

 private:
  SensorId tachometer_;
  Bits faster_ = 0;
  Bits slower_ = 0;
  double band_pct_ = 0;
  Millis limit_ms_ = 0;

  Bits last_relay_ = 0;
  Millis turning_ms_ = 0;
};

}  // namespace cuisine
