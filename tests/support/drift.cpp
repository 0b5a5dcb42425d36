#include "tests/support/drift.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

namespace cuisine::test {

namespace {

void note_instrument(const FeedLink& feed, DoseErrors& errors) {
  errors.weighed = !feed.circuit->counts();
  if (errors.weighed) {
    const Sensor& scale = tbm().sensors[feed.hopper->vessel().weight];
    errors.range_kg = scale.at_5v;
    errors.resolution_kg = (scale.at_5v - scale.at_0v) / full_scale_counts;
  } else {
    errors.resolution_kg = tbm().meters[feed.circuit->meter()].kg_per_100_pulses / 100;
  }
}

}  // namespace

double DoseErrors::rms_kg() const {
  double sum = 0;
  for (const double error : kg) sum += error * error;
  return std::sqrt(sum / static_cast<double>(kg.size()));
}

std::map<std::string, DoseErrors> dose_with_drift(bool learning, int batches, std::uint64_t seed) {
  Bench bench(tbm(), {.seed = seed});
  bench.write(
      1,
      "CLA2=3814 LAT2=805 PRO.=78,3 WATR=1015 SODA=4 AFOM=8 AMMO=37,4 OBA.=17,8 RESN=41,6 BIOC=2,5 "
      "'WAC CLA2< LAT2< PRO.< 'CRY=99 'HAL 'CRY< 'CRY^");
  const std::vector<FeedLink>& feeds = bench.chain(3).equipment().feeds();
  for (const FeedLink& feed : feeds) feed.circuit->tuning(feed.into()).learning = learning ? 1 : 0;
  Simulator& simulator = bench.engine.simulator();
  std::map<std::string, DoseErrors> errors;
  for (int number = 0; number < batches; ++number) {
    Random periods(seed);
    for (const FeedLink& feed : feeds) {
      const double period = 30 + static_cast<double>(periods.next() % 40);
      const DeviceId valve = feed.circuit->words().lowest_device(feed.outlet->valve);
      simulator.set_flow_pct(tbm().devices[valve].name,
                             100 + 20 * std::sin(2 * std::numbers::pi * number / period));
    }
    for (const Vessel& vessel : tbm().vessels) {
      if (vessel.fill_pct > 0 && vessel.kind != Vessel::Kind::line)
        simulator.set_fill(vessel.name, vessel.fill_pct);
    }
    bench.play("RUNF013S/DRAIN/1/\n@until 1m MIXER");
    Batch& batch = *bench.chain(3).t();
    bench.until([&] {
      if (batch.fault() != nullptr) bench.play("T3RST/");
      return batch.halted;
    });
    for (const FeedLink& feed : feeds) {
      const BatchRecord::Amount& amount = batch.record.amounts[feed.index];
      if (amount.target == Mass{}) continue;
      DoseErrors& own = errors[feed.product->name];
      note_instrument(feed, own);
      own.kg.push_back((own.weighed ? bench.kg("D2", feed.product->name) : amount.dosed.kg()) -
                       amount.target.kg());
    }
    bench.play("RESTART3/\n@until 1h END CH3");
  }
  return errors;
}

}  // namespace cuisine::test
