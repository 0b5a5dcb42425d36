#pragma once

#include "console/field/computer.hpp"
#include "serial/plc/responder.hpp"
#include "serial/tsx80.hpp"

namespace cuisine {

/// The plant and the computers of a drill, all in this process: one engine on its simulator, or a
/// master and a standby on a PLC.
class Stage {
 public:
  Stage(const Plant& plant, std::uint64_t seed, bool pair);

  void scan();
  void kill_master() { stations_.front().reset(); }

  /// The trainee's, which in a pair is the standby.
  Engine& engine() { return stations_.back()->engine; }
  /// Where the shift before has typed.
  Engine& first_master() { return stations_.front()->engine; }
  Simulator& simulator() { return plc_ ? *simulator_ : engine().simulator(); }
  /// Whether the PLC has nobody to obey.
  bool masterless() const { return plc_ && !stations_.at(plc_->master()); }

 private:
  struct Station {
    Station(const Plant& plant, const EngineOptions& options) : engine(plant, options) {}

    Engine engine;
    std::optional<Computer> computer;
    std::optional<serial::tsx80::Client> client;
    std::unique_ptr<serial::Responder> port;
  };

  void exchange(std::size_t index);

  const Plant& plant_;
  std::optional<Simulator> simulator_;
  std::optional<Plc> plc_;
  std::vector<std::unique_ptr<Station>> stations_;
  serial::Instant now_;
};

}  // namespace cuisine
