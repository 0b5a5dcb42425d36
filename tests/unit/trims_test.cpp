#include "core/drivers/dosing/doser.hpp"
#include "tests/support/catch.hpp"

namespace cuisine::test {
namespace {

/// A pump that gives 1 kg in a scan once it has run up, on a meter without noise.
struct RampingPump {
  Doser::Verdict dose(double amount_kg) {
    Doser doser;
    doser.start(Mass::from_kg(amount_kg));
    kg = 0;
    starts = scans = 0;
    for (bool run = false; doser.verdict() == Doser::Verdict::pending && scans < 10000; ++scans) {
      const bool ran = std::exchange(run, doser.step(kg, speed == 0, tuning, {400}));
      starts += run && !ran ? 1 : 0;
      constexpr int slices = 100;
      for (int slice = 0; slice < slices; ++slice) {
        const double before = speed;
        const bool cut = obeys_timer && doser.cut_ms() > 0 && Millis{4} * slice >= doser.cut_ms();
        speed = std::clamp(speed + (run && !cut ? 1 : -1) / run_up_scans / slices, 0.0, 1.0);
        kg += (before + speed) / 2 / slices;
      }
      if (speed < 1e-9) speed = 0;
    }
    if (const auto lesson = doser.lesson()) tuning.learn(*lesson, 400);
    return doser.verdict();
  }

  double run_up_scans = 2.5;
  DoseTuning tuning{.in_flight_kg = (run_up_scans + 1) / 2,
                    .tolerance_kg = 1.5,
                    .settle_ms = 1600,
                    .no_flow_ms = 20000,
                    .resolution_kg = 0.05,
                    .rated_kg_per_min = 150,
                    .learning = 1};
  bool obeys_timer = true;
  double speed = 0;
  double kg = 0;
  int starts = 0;
  int scans = 0;
};

}  // namespace

TEST_CASE("the scan to stop in is chosen so that trims end within a tenth of a scan's flow") {
  RampingPump pump;
  for (int dose = 0; dose < 20; ++dose) pump.dose(100);
  CHECK(pump.tuning.pulse_share == Approx(0.4).margin(0.005));
  for (int step = 0; step < 40; ++step) {
    const double amount_kg = 100 + step / 40.0;
    REQUIRE(pump.dose(amount_kg) == Doser::Verdict::good);
    CHECK(pump.kg == Approx(amount_kg).margin(0.12));
    CHECK(pump.starts <= 6);
  }
}

TEST_CASE("a meter is read between trims, so a wrong idea of their size does no harm") {
  const double share = GENERATE(0.25, 0.6);
  for (int step = 0; step < 20; ++step) {
    RampingPump pump;
    pump.tuning.counted = true;
    pump.tuning.pulse_share = share;
    pump.tuning.in_flight_kg += 0.5;
    const double amount_kg = 100 + step / 20.0;
    REQUIRE(pump.dose(amount_kg) == Doser::Verdict::good);
    CHECK(pump.kg == Approx(amount_kg).margin(0.31));
  }
}

TEST_CASE("timed trims end within a count or two, on a pump that is quick or slow") {
  const auto [run_up_scans, margin_kg] =
      GENERATE(table<double, double>({{0.1, 0.1}, {0.5, 0.1}, {1, 0.05}, {2, 0.05}, {4, 0.05}}));
  RampingPump pump{run_up_scans};
  CAPTURE(pump.run_up_scans);
  pump.tuning.counted = pump.tuning.timed = true;
  for (int dose = 0; dose < 40; ++dose) pump.dose(100 + dose / 40.0);
  for (int step = 0; step < 40; ++step) {
    const double amount_kg = 100 + step / 40.0;
    REQUIRE(pump.dose(amount_kg) == Doser::Verdict::good);
    CHECK(pump.kg == Approx(amount_kg).margin(margin_kg));
  }
}

TEST_CASE("doses stay in tolerance when the PLC ignores the pulse timer") {
  RampingPump pump{GENERATE(0.1, 1.0, 2.0, 4.0)};
  pump.tuning.counted = pump.tuning.timed = true;
  pump.tuning.tolerance_kg = GENERATE(0.8, 1.5);
  pump.obeys_timer = false;
  for (int step = 0; step < 200; ++step) {
    const double amount_kg = 100 + step / 23.0;
    CAPTURE(pump.run_up_scans, pump.tuning.tolerance_kg, step);
    REQUIRE(pump.dose(amount_kg) == Doser::Verdict::good);
  }
}

TEST_CASE("a dose has no more trims than it is allowed") {
  RampingPump pump;
  pump.tuning.counted = GENERATE(false, true);
  const int most = GENERATE(0, 1, 2);
  pump.tuning.most_trims = most;
  int most_seen = 0;
  for (int step = 0; step < 20; ++step) {
    const double amount_kg = 100 + step / 20.0;
    REQUIRE(pump.dose(amount_kg) == Doser::Verdict::good);
    CHECK(pump.kg == Approx(amount_kg).margin(0.51));
    most_seen = std::max(most_seen, pump.starts - 1);
  }
  CHECK(most_seen == most);
}

TEST_CASE("a dose is weighed twice whether or not it needs a trim, so its time hardly varies") {
  RampingPump exact;
  exact.tuning.in_flight_kg -= 1;
  RampingPump trimmed;
  exact.dose(100.1);
  trimmed.dose(100.5);
  REQUIRE(exact.starts == 1);
  REQUIRE(trimmed.starts == 2);
  CHECK(std::abs(trimmed.scans - exact.scans) <= 2);
}

TEST_CASE("a first dose ends in tolerance on a pump that is quick or slow, or wrongly rated") {
  const double run_up_scans = GENERATE(0.1, 1.0, 2.5, 10.0);
  const double rating = GENERATE(0.0, 0.5, 1.0, 3.0);
  for (int quarters = 1; quarters < 80; ++quarters) {
    CAPTURE(run_up_scans, rating, quarters);
    RampingPump pump{run_up_scans};
    pump.tuning.rated_kg_per_min *= rating;
    CHECK(pump.dose(quarters / 4.0) == Doser::Verdict::good);
    CHECK(pump.kg == Approx(quarters / 4.0).margin(1.5));
  }
}

}  // namespace cuisine::test
