#include "tests/support/catch.hpp"
#include "tests/support/drift.hpp"
#include "tests/support/paths.hpp"

namespace cuisine::test {
namespace {

const DoseTuning& tuning_of(Bench& bench, const std::string& product) {
  return bench.chain(3).equipment().feed(tbm().products.find(product))->outlet->tuning;
}

void make(Bench& bench, int batches) {
  bench.write(1, "WATR=200 'WAC 'CRY< 'CRY^");
  for (int i = 0; i < batches; ++i) bench.play("RUNF013S/DRAIN/1/\n@until 1h END CH3");
}

}  // namespace

TEST_CASE("learning cuts the error of drifting feeders to a third") {
  const auto [trial, products] =
      GENERATE(table<DoseTrial, std::size_t>({{paint_trial(), 7}, {coating_trial(), 10}}));
  const auto fixed = dose_with_drift(trial, false, 100, 1);
  REQUIRE(fixed.size() == products);
  for (const auto& [product, errors] : dose_with_drift(trial, true, 100, 1)) {
    CAPTURE(product);
    CHECK(errors.rms_kg() <= fixed.at(product).rms_kg() / 3);
    for (std::size_t i = 5; errors.weighed && i < errors.kg.size(); ++i)
      CHECK(std::abs(errors.kg[i]) <= 0.002 * errors.range_kg);
  }
}

TEST_CASE("the in-flight amount moves by 30 % of its error, up to a cap, and goes with the flow") {
  DoseTuning tuning{.in_flight_kg = 10, .tolerance_kg = 4, .learning = 1};
  tuning.learn({300, 12}, 400);
  CHECK(tuning.in_flight_kg == Approx(10.6));
  tuning.learn({300, 100}, 400);
  CHECK(tuning.in_flight_kg == Approx(12.6));
  tuning.learn({330, 13.86}, 400);
  CHECK(tuning.in_flight_kg == Approx(13.86));
}

TEST_CASE("the share of a pulse is the mean of those seen, and still follows a change") {
  DoseTuning tuning{.tolerance_kg = 4, .learning = 1};
  tuning.learn({300, 0, 3, 1.8}, 400);
  CHECK(tuning.pulse_share == Approx((0.5 + 3 * 0.3) / 4));
  for (int dose = 0; dose < 500; ++dose) tuning.learn({300, 0, 3, 1.8}, 400);
  for (int dose = 0; dose < 50; ++dose) tuning.learn({300, 0, 3, 3.6}, 400);
  CHECK(tuning.pulse_share == Approx(0.6).margin(0.01));
}

TEST_CASE("a wrong in-flight amount is learnt away, unless learning is switched off") {
  Bench bench;
  const bool learning = GENERATE(true, false);
  bench.play(learning ? "P3WATR/6/END/" : "P3WATR/6//0/END/");
  make(bench, 12);
  CHECK(tuning_of(bench, "WATR").in_flight_kg == (learning ? Approx(2.4).margin(0.6) : Approx(6)));
}

TEST_CASE("a dose that a fault has disturbed teaches nothing") {
  Bench bench;
  bench.write(1, "WATR=200 'WAC 'CRY< 'CRY^");
  bench.play(
      "RUNF013S/DRAIN/1/\n@wait 20s\n@fail WAT3.1 blocked\n@until 1m FAIL 53\n@repair "
      "WAT3.1\nACK3/\n@until 1h END CH3");
  CHECK(tuning_of(bench, "WATR").in_flight_kg == 2.4);
  CHECK(tuning_of(bench, "WATR").kg_per_min == 0);
}

TEST_CASE("what has been learnt outlasts a crash, and is shown under the product's key") {
  const Scratch scratch;
  Bench bench(tbm(), {.state = scratch / "state"});
  bench.play("P3WATR/4/END/PASTO/");
  make(bench, 2);
  const double learnt_kg = tuning_of(bench, "WATR").in_flight_kg;
  REQUIRE(learnt_kg < 3.9);
  bench.play("@crash");
  CHECK_THAT(bench.play("P3WATR////QUIT/"), contains("IN FLIGHT " + print_parameter(learnt_kg)) &&
                                                contains("LEARNING (1 ON, 0 OFF) 1"));
}

TEST_CASE("a feeder that drifts raises an alarm while its doses are still good") {
  Bench bench;
  make(bench, 1);
  for (const char* flow : {"105", "110"}) {
    bench.play(std::string("SIM FLOW WAT3.1=") + flow + "/");
    make(bench, 1);
  }
  CHECK(bench.printed("DRIFTS") == 0);
  bench.play("SIM FLOW WAT3.1=125/");
  make(bench, 1);
  CHECK(bench.printed("ALARM CH3 DWAT3.D2 WATR FEEDER DRIFTS: ITS FLOW IS 2") == 1);
  CHECK(bench.printed("FAIL") == 0);
  CHECK_THAT(bench.play("DOSES3/"), contains("WATR LEARNS") && contains("  ....\n"));
  CHECK(occurrences(bench.play("DOSES3 WATR/"), "*") == 4);
  bench.play("P3WATR/////0/\n@until 1m NORMAL CH3 DWAT3.D2");
}

}  // namespace cuisine::test
