// What an engine costs its computer, in real time and with four terminals.

#include <ctime>
#include <list>

#include "tests/support/busy_plant.hpp"
#include "tests/support/served.hpp"
#include "tests/support/timing.hpp"

namespace cuisine::test {
namespace {

constexpr double minute_ms = 60'000;
constexpr int watched_minutes = 5;

/// Of all its threads.
double processor_ms(pid_t process) {
  clockid_t clock{};
  timespec used{};
  if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &used) != 0)
    throw std::runtime_error("the engine's time cannot be read");
  return static_cast<double>(used.tv_sec) * 1e3 + static_cast<double>(used.tv_nsec) / 1e6;
}

void run_benchmark() {
  Served served({"--visus", "4"});
  std::vector<double> starts_ms;
  for (int i = 0; i < 10; ++i) {
    served.send("EXIT/STOP/");
    served.engine->wait_for_exit();
    const auto start = Steady::now();
    served.start();
    starts_ms.push_back(ms_since(start));
  }
  report("Start, until it serves", starts_ms);
  served.send(busy_plant);
  std::list<OnTerminal> visus;
  for (const char* keys : {"I01/", "I05/", "I06/", "T3/"}) {
    visus.emplace_back(served.attach()).wait_for("I01");
    visus.back().type(keys);
  }
  // The first includes the dry runs that predict the ends of the batches.
  for (int minute = 1; minute <= watched_minutes; ++minute) {
    const double before_ms = processor_ms(served.engine->pid());
    const auto start = Steady::now();
    while (ms_since(start) < minute_ms) {
      for (OnTerminal& visu : visus) visu.pump();
    }
    fmt::print("Minute {}: {:.2f} % of a core, {} kB resident\n", minute,
               100 * (processor_ms(served.engine->pid()) - before_ms) / ms_since(start),
               resident_kb(served.engine->pid()));
  }
  fmt::print("{}", served.send("SCANS/").out);
}

}  // namespace
}  // namespace cuisine::test

int main() { return cuisine::test::run_reporting(cuisine::test::run_benchmark); }
