// How far a real standby is behind its master, and how soon it has the plant, in real time.

#include <poll.h>

#include <algorithm>
#include <chrono>

#include "console/client/link.hpp"
#include "core/simulator/random.hpp"
#include "tests/support/control_room.hpp"
#include "tests/support/timing.hpp"

namespace cuisine::test {
namespace {

/// A CONSOLE, which prints the journals.
class Console {
 public:
  explicit Console(const Served& served) : link_(served.socket) {
    link_.greet({.terminal = "CONSOLE"});
  }

  void type(const std::string& keys) { link_.type(keys); }

  void read_until(const std::string& text) {
    while (paper_.find(text) == std::string::npos) {
      const wire::Message message = link_.receive();
      if (std::holds_alternative<wire::Bye>(message))
        throw std::runtime_error("the engine has gone");
      if (const auto* printed = std::get_if<wire::Text>(&message)) paper_ += printed->text;
    }
    paper_.erase(0, paper_.find(text) + text.size());
  }

 private:
  EngineLink link_;
  std::string paper_;
};

void run_benchmark(const std::string& kind) {
  const ControlRoom room(kind, "1");
  const Arguments pairing{"--peer", "tcp:" + free_port()};
  const std::array<Served, 2> pair{Served(room.computer(1, pairing)),
                                   Served(room.computer(2, pairing))};
  await_reply(pair[1], "LINK/", "STANDBY IN STEP");
  pair[0].send("RUNF101S/T1/9/RUNF202S/B1/9/RUNF313S/T3/9/RUNF324S/T4/9/");
  std::array<Console, 2> consoles{Console(pair[0]), Console(pair[1])};
  Console instructor(room.plc);
  Random random(1);
  // Each trial starts at another moment of the scan.
  const auto dither = [&](std::uint64_t least_ms) {
    poll(nullptr, 0, static_cast<int>(least_ms + random.next() % 400));
  };

  std::vector<double> lags_ms;
  for (int trial = 0; trial < 60; ++trial) {
    dither(0);
    const auto start = Steady::now();
    consoles[0].type(trial % 2 == 0 ? "SHELVE X7.LOW/5/" : "UNSHELVE X7.LOW/");
    consoles[1].read_until("SHELVED X7.LOW");
    lags_ms.push_back(ms_since(start));
  }
  report(kind + ", a key at the master to the standby's journal", lags_ms);

  std::vector<double> changes_ms;
  for (std::size_t trial = 0; trial < 30; ++trial) {
    dither(1500);
    const auto start = Steady::now();
    instructor.type(trial % 2 == 0 ? "SIM COMPUTER2 ON/" : "SIM COMPUTER2 OFF/");
    consoles.at(1 - trial % 2)
        .read_until(fmt::format("MASTER COMPUTER {} HAS THE PLANT", 2 - trial % 2));
    changes_ms.push_back(ms_since(start));
  }
  report(kind + ", the selector to the new master's first scan", changes_ms);
}

}  // namespace
}  // namespace cuisine::test

int main() {
  using namespace cuisine::test;
  return run_reporting([] {
    for (const char* kind : {"modbus-tcp", "tsx80"}) run_benchmark(kind);
  });
}
