#pragma once

#include "console/server/server.hpp"
#include "serial/plc/plc_server.hpp"

namespace cuisine {

/// Runs the simulator as a PLC. The engine's kitchen only watches, for the instructor's pictures.
///
/// The simulator moves in whole scans, so it keeps in time with the master: it takes a step when
/// the master begins a scan, and goes on by itself when the master is late.
class PlcDrive final : public Drive {
 public:
  /// Throws InputError if a link cannot be had.
  PlcDrive(Server& server, Engine& engine, const std::vector<serial::PlcServer::Settings>& links,
           const LineFaults& faults);
  ~PlcDrive() override { engine_.desk().plc = nullptr; }

  void stop(std::function<void()> stopped) override;

 private:
  serial::Duration period() const;
  /// How long a computer may be late before the plant notices.
  serial::Duration patience() const;
  void hear(std::size_t port, int scans);
  void run_free();
  void step();

  Server& server_;
  Engine& engine_;
  Plc plc_;
  std::list<serial::PlcServer> ports_;
  std::array<serial::Instant, Plc::port_count> heard_{};
  serial::Timer timer_;
  serial::Instant due_;
  int free_steps_ = 0;  ///< Since the master's last scan.
};

}  // namespace cuisine
