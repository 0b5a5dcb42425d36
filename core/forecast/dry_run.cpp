#include "core/forecast/dry_run.hpp"

#include <fmt/core.h>

#include "core/sequence/site_program.hpp"
#include "core/sequencer/explain.hpp"
#include "core/sequencer/formula_check.hpp"
#include "core/simulator/simulator.hpp"

namespace cuisine {
namespace {

/// A couple of milliseconds' work.
constexpr int scans_per_slice = 250;
/// Longer than any timer, and than any dose that a plant would be built for.
constexpr Millis longest_step_ms = Millis{6} * 3600 * 1000;
constexpr std::uint64_t seed = 0;

VesselId first_fitting(const Formula& formula, const ChainEquipment& equipment) {
  for (const MixerOutlet::Destination& each : equipment.outlet().destinations()) {
    if (!formula_misfit(formula, equipment, each.vessel)) return each.vessel;
  }
  return equipment.outlet().destinations().back().vessel;
}

}  // namespace

Millis Timeline::left_ms(int step, Millis spent_ms) const {
  const auto span = std::ranges::lower_bound(steps, step, {}, &Span::number);
  if (span == steps.end()) return 0;
  return total_ms -
         std::min(span->reached_ms + (span->number == step ? spent_ms : 0), span->passed_ms);
}

struct DryRun::Copy {
  /// Holds one formula, and forgets all that it is given.
  class Nowhere final : public Archive {
   public:
    explicit Nowhere(const Formula& formula) : formula_(formula) {}

    std::vector<FormulaVersion> newest_formulas() override { return {{1, 1, {}, formula_}}; }
    std::vector<FormulaVersion> versions_of(int /*number*/) override { return {}; }
    StoredParameters stored_parameters() override { return {}; }
    std::vector<JournalLine> latest_lines(std::size_t /*count*/) override { return {}; }
    std::vector<BatchRecord> latest_batches(std::size_t /*count*/) override { return {}; }
    std::optional<BatchRecord> find_batch(int /*serial*/) override { return {}; }
    std::optional<Checkpoint> last_checkpoint() override { return {}; }
    void keep(const FormulaVersion& /*version*/) override {}
    void keep(const StoredParameters& /*parameters*/) override {}
    void append(const JournalLine& /*line*/) override {}
    void append(const BatchRecord& /*record*/) override {}
    void append(const AuditEntry& /*entry*/) override {}
    bool has_uncommitted() const override { return false; }
    Ticket commit(Checkpoint /*checkpoint*/) override { return 0; }
    Status status(Ticket /*ticket*/, bool /*wait*/) override { return Status::durable; }

   private:
    Formula formula_;
  };

  Copy(const Plant& plant, int number, const Formula& formula)
      : archive(formula),
        simulator(plant, seed),
        kitchen(plant, archive, Clock(1'000'000'000, {}), &simulator.inputs()),
        chain(*kitchen.sequencer(number)) {}

  Nowhere archive;
  Simulator simulator;
  Kitchen kitchen;
  ChainSequencer& chain;
};

DryRun::DryRun(Kitchen& real, int chain, const Formula& formula, bool preloaded)
    : copy_(std::make_unique<Copy>(real.plant(), chain, formula)), preloading_(preloaded) {
  for (const std::string& name : real.parameters().names("CURVE"))
    copy_->kitchen.parameters()
        .find("CURVE", name)
        ->set(real.parameters().find("CURVE", name)->values());
  for (const auto& program : copy_->kitchen.programs()) program->stop();
  copy_->simulator.rate_flows();
  const ChainEquipment& equipment = copy_->chain.equipment();
  for (const FeedLink& feed : real.sequencer(chain)->equipment().feeds()) {
    const DoseTuning& tuning = feed.outlet->tuning;
    if (tuning.kg_per_min <= 0) continue;
    copy_->simulator.set_flow(feed.circuit->words().lowest_device(feed.outlet->valve),
                              tuning.kg_per_min);
    DoseTuning& copied = equipment.feeds()[feed.index].circuit->tuning(feed.into());
    copied.tolerance_kg = std::max(copied.tolerance_kg, tuning.tolerance_kg);
    copied.kg_per_min = tuning.kg_per_min;
    copied.in_flight_kg = tuning.in_flight_kg;
  }
  for (const MixerOutlet::Destination& each : equipment.outlet().destinations()) {
    if (each.tank != nullptr) copy_->simulator.set_fill(each.tank->vessel().name, 0);
  }
  copy_->chain.request(first_fitting(formula, equipment), {1, 1, 100});
}

DryRun::~DryRun() = default;

bool DryRun::advance() {
  for (int i = 0; i < scans_per_slice; ++i) {
    if (scan()) return true;
  }
  return false;
}

void DryRun::follow(Batch& batch) {
  for (std::size_t i = timeline_.steps.size(); i < batch.record.steps.size(); ++i) {
    timeline_.steps.push_back(
        {batch.record.steps[i].number, batch.record.steps[i].step, moved_ms_, now_ms_});
    moved_ms_ = now_ms_;
  }
  if (batch.halted) copy_->chain.restart();
  preloading_ = preloading_ && std::ranges::any_of(batch.dosing, &Batch::Dosing::under_way);
  batch.on = !preloading_;
  if (preloading_) moved_ms_ = now_ms_ = 0;
}

bool DryRun::scan() {
  Kitchen& kitchen = copy_->kitchen;
  copy_->simulator.step(kitchen.signals().outputs());
  kitchen.scan(copy_->simulator.inputs());
  now_ms_ += kitchen.plant().scan_ms;
  ChainSequencer& chain = copy_->chain;
  Batch* batch = chain.t() != nullptr ? chain.t() : chain.u();
  if (batch != nullptr) follow(*batch);
  if (batch != nullptr && batch->fault() != nullptr) {
    const Fault& fault = *batch->fault();
    timeline_.failure = fmt::format("STEP {:02}: FAIL {} {} {}", batch->step, fault.number(),
                                    fault.subject, fault.words);
  } else if (now_ms_ - moved_ms_ > longest_step_ms) {
    timeline_.failure = batch == nullptr
                            ? "THE BATCH DOES NOT START"
                            : fmt::format("STEP {:02}: AFTER SIX HOURS IT STILL {}", batch->step,
                                          explain(*batch, chain, kitchen.drivers()));
  } else if (kitchen.ledger().recent().empty()) {
    return false;
  } else {
    Batch ended{.record = kitchen.ledger().recent().back()};
    follow(ended);
    timeline_.amounts = ended.record.amounts;
    timeline_.destination = ended.record.destination;
    timeline_.litres = copy_->simulator.matter().contents(timeline_.destination).volume_l();
  }
  timeline_.total_ms = now_ms_;
  return true;
}

}  // namespace cuisine
