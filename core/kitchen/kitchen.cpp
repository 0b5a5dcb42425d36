#include "core/kitchen/kitchen.hpp"

#include <algorithm>

#include "core/control/control.hpp"
#include "core/kitchen/services.hpp"

namespace cuisine {

Kitchen::Kitchen(const Plant& plant, Archive& archive, Clock clock, const Inputs* inputs,
                 bool standby)
    : archive_(archive),
      clock_(std::move(clock)),
      journal_(clock_, archive),
      alarms_(plant, clock_, journal_),
      signals_(plant, parameters_),
      control_(std::make_unique<Control>(plant, signals_, journal_, alarms_)),
      process_{plant, signals_, clock_, journal_, alarms_, parameters_, *control_},
      drivers_(process_),
      book_(plant, archive, clock_),
      ledger_(plant, clock_, journal_, archive),
      trends_(plant),
      stored_parameters_(archive.stored_parameters()),
      dosing_outputs_(drivers_.dosing_outputs()),
      panels_(drivers_.all_of<Panel>()) {
  for (const Chain& chain : plant.chains) {
    auto& sequencer = sequencers_.emplace_back();
    if (!chain.mixer) continue;
    sequencer = std::make_unique<ChainSequencer>(process_, chain, drivers_, book_, ledger_);
    batch_chains_.push_back(sequencer.get());
  }
  control_->start();
  load_programs();
  restore_parameters();
  list_variables();
  if (const auto saved = archive.last_checkpoint()) restore(*saved);
  for (int number = 1; number <= Formula::last_number; ++number) {
    if (!book_[number].misfit.empty())
      restart_notes_.push_back("RESTART " + book_[number].complaint());
  }
  stand_by();
  if (!standby) take_over();
  // Keys may come before the first scan, and must see the plant as it is.
  if (inputs != nullptr) {
    signals_.begin_scan(*inputs);
    drivers_.read_inputs();
  } else {
    signals_.begin_blind_scan();
  }
}

Kitchen::~Kitchen() = default;

void Kitchen::load_programs() {
  for (const ProgramWiring& wiring : plant().programs) {
    for (const DeviceId device : wiring.owned) {
      if (const TableId table = drivers_.owner_of(device))
        wiring.place.fail(process_.name(device) + " is an output of table " +
                          plant().tables[table].name);
    }
    programs_.push_back(std::make_unique<sequence::SiteProgram>(
        plant(), wiring, services_for(wiring, *this), signals_, journal_, alarms_));
  }
}

void Kitchen::run_sequencers() {
  ledger_.scan();
  if (settling_ms_ <= 0) {
    for (ChainSequencer* sequencer : batch_chains_) sequencer->scan();
  } else if ((settling_ms_ -= plant().scan_ms) <= 0) {
    for (ChainSequencer* sequencer : batch_chains_) sequencer->offer_recovery();
  }
}

// Not even a recirculation may turn the meters that a recovery is about to read.
void Kitchen::keep_still() {
  for (std::size_t i = 0; i < dosing_outputs_.size(); ++i)
    signals_.outputs()[i] &= static_cast<Word>(~dosing_outputs_[i]);
  if (standby()) return;
  for (const ChainSequencer* chain : batch_chains_) {
    for (const FeedLink& feed : chain->equipment().feeds())
      feed.circuit->need_reading(*feed.outlet);
  }
}

const Words& Kitchen::scan(const Inputs& inputs) {
  clock_.advance(plant().scan_ms);
  signals_.begin_scan(inputs);
  drivers_.read_inputs();
  note_link();
  if (!standby()) run_sequencers();
  serve_panels();
  for (const auto& program : programs_) program->scan(standby());
  control_->scan(standby());
  drivers_.scan();
  if (standby() || settling_ms_ > 0) {
    keep_still();
  } else {
    for (ChainSequencer* sequencer : batch_chains_) sequencer->note_faults();
  }
  review_faults();
  alarms_.scan(signals_);
  trends_.sample(signals_, clock_.elapsed_ms());
  signals_.end_scan();
  return signals_.outputs();
}

std::size_t Kitchen::store_parameters() {
  stored_parameters_ = parameters_.changed();
  archive_.keep(stored_parameters_);
  std::size_t count = 0;
  for (const auto& [key, values] : stored_parameters_) count += values.size();
  return count;
}

void Kitchen::restore_parameters() {
  for (std::string& complaint : parameters_.restore(stored_parameters_))
    journal_.alarm(std::move(complaint));
}

void Kitchen::press(const Panel& panel) {
  ChainSequencer* chain = sequencer(panel.chain());
  if (panel.acknowledge_pressed()) {
    audit({{}, "anyone", "PANEL", "ACK" + std::to_string(panel.chain()) + "/"},
          chain != nullptr ? chain->held_batches() : std::vector<int>{});
    acknowledge(panel.chain());
  }
  if (const Batch* batch =
          panel.restart_pressed() && chain != nullptr ? chain->restart() : nullptr) {
    audit({{}, "anyone", "PANEL", "RESTART" + std::to_string(panel.chain()) + "/"},
          {batch->record.serial});
  }
}

void Kitchen::serve_panels() {
  unsigned faulted_chains = 0;
  for (const Driver* driver : drivers_.all()) {
    if (driver->fault()) faulted_chains |= 1U << static_cast<unsigned>(driver->fault()->chain);
  }
  for (Panel* panel : panels_) {
    if (!standby()) press(*panel);
    command::Lamps lamps;
    lamps.fail = (faulted_chains >> static_cast<unsigned>(panel->chain()) & 1U) != 0;
    if (ChainSequencer* chain = sequencer(panel->chain())) {
      for (const Batch* batch : {chain->t(), chain->u()}) {
        if (batch == nullptr) continue;
        lamps.fail = lamps.fail || batch->fault() != nullptr;
        lamps.halt = lamps.halt || batch->halted;
        lamps.ready = lamps.ready || batch->ready;
      }
    }
    panel->command(lamps);
  }
}

ChainSequencer* Kitchen::sequencer(int chain) const {
  return sequencers_.at(static_cast<std::size_t>(chain - 1)).get();
}

bool Kitchen::discharges_by_curve(ProductId product) const {
  return std::ranges::any_of(batch_chains_, [&](const ChainSequencer* chain) {
    const FeedLink* feed = chain->equipment().feed(product);
    return feed != nullptr && feed->by_curve();
  });
}

void Kitchen::review_faults() {
  faults_.clear();
  if (link_fault_) faults_.push_back(&*link_fault_);
  for (const Driver* driver : drivers_.all()) {
    if (driver->fault()) faults_.push_back(&*driver->fault());
  }
  for (const ChainSequencer* chain : batch_chains_) {
    for (const Batch* batch : {chain->t(), chain->u()}) {
      if (batch != nullptr && batch->own_fault) faults_.push_back(&*batch->own_fault);
    }
  }
  alarms_.follow(faults_);
}

Kitchen::Acknowledged Kitchen::acknowledge(int chain) {
  review_faults();
  const std::size_t before = faults_.size();
  if (ChainSequencer* batches = sequencer(chain)) batches->acknowledge();
  for (Driver* driver : drivers_.all()) {
    if (driver->fault() && driver->fault()->chain == chain) driver->acknowledge();
  }
  review_faults();
  return {static_cast<int>(before - faults_.size()), alarms_.acknowledge(chain)};
}

}  // namespace cuisine
