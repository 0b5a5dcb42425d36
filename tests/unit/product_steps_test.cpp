// Each step that moves product: what blocks it, and what releases it.

#include "tests/support/bench.hpp"
#include "tests/support/catch.hpp"

namespace cuisine::test {

TEST_CASE("a weighed dose does not block, but a second one into the same hopper waits and adds") {
  Bench bench;
  bench.start(3, "T3", "CLA2=400 CLA1=200 'HAL 'CRY^");
  bench.wait(30 * second);
  CHECK(bench.step(3) == 2);
  CHECK(bench.kg("A4A", "CLA1") == 0);
  bench.until([&] { return bench.step(3) == 3; });
  CHECK(bench.kg("A4A", "CLA2") == Approx(400).margin(6));
  bench.wait(2 * minute);
  CHECK(bench.kg("A4A", "CLA1") == Approx(200).margin(6));
}

TEST_CASE("a weighed dose in U waits until T has finished with the hopper") {
  Bench bench;
  bench.start(3, "T3", "CLA2=200 CLA2< CLA2^ 'HAL CLA2=100 CLA2< CLA2^ 'HAL 'CRY< 'CRY^");
  bench.write(2, "CLA1=300 CLA1< 'CRY< 'CRY^");
  bench.play("RUNF023S/T4/1/\n@until 1h HALT CH3 F01 100% STEP 04\n@wait 5m");
  // The hopper is empty, but a later step of T doses into it.
  CHECK(bench.chain(3).u()->step == 1);
  CHECK(bench.kg("A4A") == 0);
  bench.play("WHY3/\n@expect WAITS FOR A4A, WHICH T3 HAS NOT FINISHED WITH");
  bench.play("RESTART3/\n@until 1h HALT CH3 F01 100% STEP 08\n@wait 5m");
  CHECK(bench.chain(3).u()->step == 2);
  CHECK(bench.kg("A4A", "CLA1") == Approx(300).margin(6));
  CHECK(bench.kg("D2", "CLA1") == 0);
}

TEST_CASE("a discharge waits for the dose, and then empties the hopper") {
  Bench bench;
  bench.start(3, "T3", "CLA2=800 CLA2< 'HAL 'CRY^");
  bench.wait(minute);
  CHECK(bench.step(3) == 2);
  CHECK(bench.kg("D2") == 0);
  bench.until([&] { return bench.step(3) == 3; });
  bench.wait(2 * minute);
  CHECK(bench.kg("A4A") == 0);
  CHECK(bench.kg("D2") == Approx(800).margin(6));
}

TEST_CASE("a partial discharge lets out its kilograms, and a second waits for the first") {
  Bench bench;
  bench.start(3, "T3", "CLA2=900 CLA2<400 CLA2<200 CLA2^ 'HAL CLA2<300 CLA2^ 'HAL 'CRY^");
  bench.until([&] { return bench.kg("D2") > 100; });
  CHECK(bench.step(3) == 3);
  bench.play("@wait 3m");
  CHECK(bench.step(3) == 5);
  CHECK(bench.kg("D2") == Approx(600).margin(16));
  // The parts add up to the dose, so the last takes whatever is left.
  bench.play("RESTART3/\n@until 5m STEP 08");
  CHECK(bench.kg("A4A") == 0);
}

TEST_CASE("a discharge addresses the hopper, whichever of its products it names") {
  Bench bench;
  bench.start(3, "T3", "LAT2=100 LAT1< LAT1^ 'HAL 'CRY^");
  bench.play("@until 10m HALT\n@holds D2 LAT2 98 102");
  CHECK(bench.kg("D2", "LAT1") == 0);
}

TEST_CASE("waiting for a weighed product blocks until its discharge has ended") {
  Bench bench;
  bench.start(3, "T3", "CLA2=800 CLA2< CLA2^ 'HAL 'CRY^");
  bench.until([&] { return bench.kg("D2") > 400; });
  CHECK(bench.step(3) == 3);
  bench.until([&] { return bench.step(3) == 4; });
  CHECK(bench.kg("A4A") == 0);
  CHECK_FALSE(bench.on("A4A.1"));
}

TEST_CASE("a counted dose waits in U for the mixer, and runs in T") {
  Bench bench;
  bench.start(3, "T3", "'HAL 'CRY^");
  bench.begin(2, 3, "T4", "SODA=2 'HAL 'CRY^");
  bench.wait(5 * minute);
  CHECK(bench.chain(3).u()->step == 1);
  CHECK(bench.kg("D2") == 0);
  bench.play("RESTART3/\n@until 1m HALT CH3 F02\n@wait 2m");
  CHECK(bench.kg("D2", "SODA") == Approx(2).margin(0.04));
}

TEST_CASE("a second counted dose of a product waits for the first") {
  Bench bench;
  bench.start(3, "T3", "WATR=200 WATR=100 WATR^ 'HAL 'CRY^");
  bench.wait(30 * second);
  CHECK(bench.step(3) == 2);
  bench.play("@until 5m HALT");
  CHECK(bench.kg("D2") == Approx(300).margin(3));
}

TEST_CASE("waiting for a counted product blocks for that product alone") {
  Bench bench;
  bench.start(3, "T3", "WATR=900 AMMO=10 AMMO^ 'HAL 'CRY^");
  bench.wait(20 * second);
  CHECK(bench.step(3) == 3);
  bench.until([&] { return bench.step(3) == 4; });
  CHECK(bench.kg("D2", "AMMO") == Approx(10).margin(0.15));
  CHECK(bench.kg("D2", "WATR") < 300);
}

TEST_CASE("WAC blocks until every counted dose has ended, and ignores weighed ones") {
  Bench bench;
  bench.start(3, "T3", "CLA2=3000 AMMO=2 WATR=300 'WAC 'HAL 'CRY^");
  bench.wait(minute);
  CHECK(bench.step(3) == 4);
  CHECK(bench.kg("D2", "AMMO") == Approx(2).margin(0.15));
  bench.until([&] { return bench.step(3) == 5; });
  CHECK(bench.kg("D2", "WATR") == Approx(300).margin(3));
  CHECK(bench.kg("A4A") < 1500);
}

TEST_CASE("WAW blocks until every discharge that was asked for has ended") {
  Bench bench;
  bench.start(3, "T3", "CLA2=2000 LAT1=50 CARB=100 CLA2< LAT1< 'WAW 'HAL 'CRY^");
  bench.until([&] { return bench.kg("D2", "CLA2") > 1000; });
  CHECK(bench.kg("A8A") == 0);
  CHECK(bench.step(3) == 6);
  bench.until([&] { return bench.step(3) == 7; });
  CHECK(bench.kg("A4A") == 0);
  CHECK(bench.kg("A5A") > 90);
}

TEST_CASE("a discharge by curve follows its rates and stands still in its pauses") {
  Bench bench;
  bench.start(1, "T1", "CLAY=2000 WATR=500 CLAY<1 CLAY^ 'HAL 'CRY^");
  bench.wait(10 * minute);
  CHECK(bench.step(1) == 3);
  const auto out_kg = [&] { return bench.kg("D1", "CLAY"); };
  const auto rate_between = [&](double from_kg, double to_kg) {
    bench.until([&] { return out_kg() >= from_kg; });
    return (to_kg - from_kg) * 60 / to_seconds(bench.until([&] { return out_kg() >= to_kg; }));
  };
  const auto pause_s = [&] {
    bench.until([&] { return !bench.commanded("A13.1"); });
    return to_seconds(bench.until([&] { return bench.commanded("A13.1"); }));
  };
  CHECK(rate_between(200, 700) == Approx(400).epsilon(0.08));
  CHECK(pause_s() == Approx(60).margin(1));
  CHECK(out_kg() == Approx(800).margin(25));
  CHECK(rate_between(950, 1350) == Approx(250).epsilon(0.08));
  CHECK(pause_s() == Approx(120).margin(1));
  CHECK(rate_between(1500, 1750) == Approx(150).epsilon(0.1));
  CHECK(rate_between(1850, 1950) == Approx(80).epsilon(0.15));
  bench.until([&] { return bench.step(1) == 5; });
  CHECK(bench.kg("A13") == 0);
}

TEST_CASE("a curve makes no pause for the dregs of a small load, whatever the scale flickers to") {
  const auto [kg, pauses] = GENERATE(table<int, int>({{38, 0}, {43, 1}, {78, 1}, {85, 2}}));
  const std::uint64_t seed = GENERATE(range<std::uint64_t>(1, 6));
  Bench bench(tbm(), {.seed = seed});
  bench.start(1, "T1", "CLAY=" + std::to_string(kg) + " CLAY<1 CLAY^ 'HAL 'CRY^");
  int openings = 0;
  bool open = false;
  bench.until([&] {
    openings += !std::exchange(open, bench.commanded("A13.1")) && open ? 1 : 0;
    return bench.step(1) == 4;
  });
  CHECK(openings == pauses + 1);
}

TEST_CASE("each of the five curves empties the hopper, in its own time") {
  std::vector<Millis> times;
  for (const char* curve : {"2", "1", "4", "3", "5"}) {
    Bench bench;
    bench.start(1, "T1", std::string("CLAY=1500 CLAY<") + curve + " CLAY^ 'HAL 'CRY^");
    bench.until([&] { return bench.step(1) == 3; });
    times.push_back(bench.until([&] { return bench.step(1) == 4; }));
    CHECK(bench.kg("A13") == 0);
  }
  CHECK(std::ranges::adjacent_find(times, std::less_equal()) == times.end());
}

TEST_CASE("a fast discharge waits for the dose, and opens both valves") {
  const auto discharge_ms = [](const std::string& step, bool second_valve) {
    Bench bench(annex());
    bench.start(1, "T1", "CHLK=100 " + step + " CHLK^ 'HAL 'CRY^");
    bench.wait(minute);
    CHECK(bench.step(1) == 2);
    bench.until([&] { return bench.on("H1.1"); });
    CHECK(bench.on("H1.2") == second_valve);
    const Millis taken_ms = bench.until([&] { return bench.step(1) == 4; });
    CHECK(bench.kg("K1") == Approx(60).margin(4));
    return taken_ms;
  };
  CHECK(discharge_ms("CHLK>60", true) * 4 < discharge_ms("CHLK<60", false));
}

TEST_CASE("doses into a weighing cooker go one at a time") {
  Bench bench(annex());
  bench.start(1, "T1", "WATR=500 STAR=100 STAR^ 'HAL 'CRY^");
  bench.wait(minute);
  CHECK(bench.step(1) == 2);
  CHECK(bench.kg("K1", "STAR") == 0);
  bench.until([&] { return bench.kg("K1", "STAR") > 50; });
  CHECK(bench.step(1) == 3);
  bench.until([&] { return bench.step(1) == 4; });
  CHECK(bench.kg("K1", "WATR") == Approx(500).margin(3));
  CHECK(bench.kg("K1", "STAR") == Approx(100).margin(2));
}

TEST_CASE("injected steam is held off while a cooker weighs a dose") {
  Bench bench(annex());
  bench.start(1, "T1", "WATR=300 WATR^ 'TMP>090,0 STAR=900 STAR^ 'HAL 'CRY^");
  bench.play("@until 1h HALT\n@reject FAIL");
  CHECK(bench.kg("K1", "STAR") == Approx(900).margin(2));
  CHECK(bench.until([&] { return bench.temperature_c("K1") > 89; }) > 0);
}

TEST_CASE("a dose into a weighing cooker waits in U for the cooker") {
  Bench bench(annex());
  bench.start(1, "T1", "'HAL 'CRY^");
  bench.begin(2, 1, "T1", "STAR=50 'HAL 'CRY^");
  bench.wait(5 * minute);
  CHECK(bench.kg("K1") == 0);
  bench.play("RESTART1/\n@wait 5m");
  CHECK(bench.kg("K1") == Approx(50).margin(2));
}

TEST_CASE("filling a cooker to a weight waits for other doses, and allows for condensed steam") {
  Bench bench(annex());
  bench.start(1, "T1", "WATR=900 WATR^ 'TMP>90 'TMP^ 'TMP= STAR=100 WATR>1500 WATR^ 'HAL 'CRY^");
  bench.until([&] { return bench.kg("K1", "STAR") > 50; });
  CHECK(bench.step(1) == 7);
  const double condensed_kg = bench.kg("K1", "WATR") - 900;
  CHECK(condensed_kg > 80);
  bench.until([&] { return bench.step(1) == 9; });
  CHECK(bench.kg("K1") == Approx(1500).margin(4));
  CHECK(bench.chain(1).t()->record.amounts[1].dosed.kg() == Approx(1400 - condensed_kg).margin(6));
}

TEST_CASE("a buffer tank is dosed in U, and discharged only in T") {
  Bench bench(annex());
  bench.start(1, "T1", "'HAL 'CRY^");
  bench.begin(2, 1, "T1", "DYE=10 DYE< DYE^ 'HAL 'CRY^");
  bench.wait(5 * minute);
  CHECK(bench.chain(1).u()->step == 2);
  CHECK(bench.kg("BUF") == Approx(10).margin(0.1));
  bench.play("RESTART1/");
  bench.until([&] { return bench.kg("K1") > 5; });
  CHECK(bench.step(1) == 3);
  bench.until([&] { return bench.step(1) == 4; });
  CHECK(bench.kg("BUF") == 0);
}

TEST_CASE("a buffer tank that T has not emptied blocks the dose of U, however little it holds") {
  Bench bench(annex());
  bench.start(1, "T1", "DYE=0,30 'HAL DYE< DYE^ 'HAL 'CRY^");
  bench.begin(2, 1, "T1", "DYE=10 'CRY^");
  bench.wait(5 * minute);
  CHECK_FALSE(bench.on("BUF.LOW"));
  CHECK(bench.chain(1).u()->step == 1);
  bench.play("RESTART1/\n@wait 5m");
  CHECK(bench.kg("K1") == Approx(0.3).margin(0.06));
  CHECK(bench.kg("BUF") == Approx(10).margin(0.1));
}

}  // namespace cuisine::test
