#pragma once

#include <array>
#include <functional>

#include "core/io/plc_words.hpp"
#include "core/simulator/simulator.hpp"

namespace cuisine {

/// What an instructor has done to a cable.
struct LineFaults {
  double corrupt_pct = 0;  ///< Of the frames, either way.
  double drop_pct = 0;
  Millis delay_ms = 0;  ///< Of the replies.
  bool echo = false;    ///< What the computer sends comes back to it.
};

/// A PLC in front of the simulator, with a port for each of two computers. Both get the inputs and
/// both send outputs; it obeys the master's, for as long as they keep coming.
class Plc {
 public:
  static constexpr std::size_t port_count = 2;
  /// How long the master is silent before a volunteer is given its place.
  static constexpr int handover_scans = 3;
  static constexpr Millis boot_ms = 5000;

  /// The `dosing` outputs are dropped as soon as one scan's outputs are overdue.
  Plc(const Plant& plant, Simulator& simulator, Words dosing, unsigned boots);

  /// Lets the simulator's period pass. That is a scan, unless it was given a finer one.
  void step(Millis step_ms);
  /// Drops the outputs, clears the counters, and is deaf for a while.
  void reboot();

  bool running() const { return booting_ms_ <= 0; }
  std::size_t master() const { return master_; }
  /// As the plant gets them.
  const Words& outputs() const { return outputs_; }
  bool lapsed(std::size_t port) const { return ports_.at(port).lapsed; }

  // What a computer can do.

  /// The number of the scan that a request belongs to.
  void hear_scan(std::size_t port, Word number);
  void control(std::size_t port, PlcControl control);
  void write(std::size_t port, std::size_t word, Word value);
  /// Zero for a word that the plant does not have.
  Word read(std::size_t port, Area area, std::size_t word) const;

  /// Does not hold a port's silence against it.
  void excuse(std::size_t port) { ports_.at(port).silent_ms = 0; }

  /// Called when a computer has begun a scan, with how many it has begun since it was last heard.
  std::function<void(std::size_t port, int scans)> on_scan;
  std::array<LineFaults, port_count> faults;

 private:
  struct Port {
    Words outputs;
    PlcControl control;
    Word scan = 0;
    Millis silent_ms = 0;
    bool lapsed = true;
  };

  bool selector() const;
  void arbitrate();
  void hand_to(std::size_t port);

  const Plant& plant_;
  Simulator& simulator_;
  Words dosing_;
  Words outputs_;
  Words counter_zeros_;
  std::array<Port, port_count> ports_;
  bool selector_;
  std::size_t master_;
  unsigned handovers_ = 0;
  unsigned boots_;
  Millis booting_ms_ = 0;
};

}  // namespace cuisine
