// What a scan costs.

#include "core/base/text_file.hpp"
#include "core/control/control.hpp"
#include "tests/support/bench.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/timing.hpp"

namespace cuisine::test {
namespace {

constexpr int branch_count = 1000;

/// Each branch has a channel, a station and a tank of its own.
Plant many_loops(const Scratch& scratch) {
  std::array<std::string, 5> parts;
  for (int n = 0; n < branch_count; ++n) {
    const char* comma = n == 0 ? "" : ",";
    parts[0] += fmt::format(
        R"(,"T{}": {{"kind": "tank", "volume_l": 100, "product": "WATR", "fill_pct": 40}})", n);
    parts[1] += fmt::format(R"({1}"V{0}": {{"word": {0}, "read_back": "N{0}"}})", n, comma);
    parts[2] += fmt::format(
        R"({1}"N{0}": {{"channel": {0}, "standard": "S", "sensor": "L", "measures": {{"quantity": "level", "of": "T{0}"}}}})",
        n, comma);
    parts[3] += fmt::format(
        R"({1}"N{0}": {{"station": "V{0}", "automatic": true, "measurements": ["N{0}"], "setpoint": {{"value": 40}},
                               "blocks": ["STO C M1", "PID K=2 TI=60 TD=5", "SII"]}})",
        n, comma);
  }
  return load_plant(scratch.write(
      "plant.json",
      fmt::format(
          R"({{"format": 1, "name": "loops", "products": {{"WATR": {{"format": "0000,"}}}}, "chains": {{"1": {{"title": "LOOPS"}}}},
          "standards": {{"S": [20, 100]}}, "sensors": {{"L": {{"maximum": 100}}}},
          "vessels": {{"DRAIN": {{"kind": "drain"}}{}}}, "stations": {{{}}}, "channels": {{{}}}, "branches": {{{}}}}})",
          parts[0], parts[1], parts[2], parts[3])));
}

/// The mean and the median of the controller's scans alone.
void time_scans(const std::string& what, Engine& engine, int scans) {
  std::vector<double> times_us;
  double sum_us = 0;
  for (int scan = 0; scan < scans; ++scan) {
    engine.simulator().step(engine.kitchen().signals().outputs());
    const auto start = Steady::now();
    engine.kitchen().scan(engine.simulator().inputs());
    sum_us += times_us.emplace_back(1000 * ms_since(start));
    engine.desk().deliver();
  }
  std::ranges::sort(times_us);
  fmt::print("{}: mean {:.2f} us, median {:.2f} us, p99 {:.2f} us a scan\n", what, sum_us / scans,
             times_us[times_us.size() / 2], times_us[times_us.size() * 99 / 100]);
}

void run_benchmark() {
  const Scratch scratch;
  const Plant plant = many_loops(scratch);
  Engine loops(plant, {});
  time_scans("1,000 PID branches with their channels and stations", loops, 5000);
  const auto& branches = loops.kitchen().control().branches();
  if (std::ranges::count(branches, Branch::State::automatic, &Branch::state) != branch_count)
    throw std::runtime_error("not every branch was running");
}

}  // namespace
}  // namespace cuisine::test

int main() try {
  cuisine::test::run_benchmark();
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
