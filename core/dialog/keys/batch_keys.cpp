#include <fmt/core.h>

#include <array>

#include "core/base/errors.hpp"
#include "core/dialog/key_table.hpp"
#include "core/dialog/layouts/batches.hpp"
#include "core/dialog/terminal.hpp"
#include "core/formula/listing.hpp"

// The first argument of each key here is T or U, and the second is the chain.
namespace cuisine {
namespace {

Batch& batch_of(const Call& call) {
  ChainSequencer& chain = call.sequencer(1);
  Batch* batch = call[0] == "T" ? chain.t() : chain.u();
  if (batch == nullptr) throw Refusal(fmt::format("NO FORMULA IN {}{}", call[0], call[1]));
  call.terminal.concerns(batch->record.serial);
  return *batch;
}

void confirm(const Call& call, const Batch& batch, std::string_view news) {
  call.terminal.say(fmt::format("{}{} F{:02} {} AT STEP {:02}", batch.post(), batch.record.chain,
                                batch.record.formula, news, batch.step));
}

void table(const Call& call) {
  call.terminal.show(
      View::live([&desk = call.desk, &chain = call.sequencer(1), post = call[0].front()] {
        return fabrication_table(desk, chain, post);
      }));
}

void switch_progress(const Call& call) {
  Batch& batch = batch_of(call);
  batch.on = call.on(2);
  if (batch.on) batch.step_allowed = true;
  confirm(call, batch, batch.on ? "IS ON" : "IS OFF");
}

void switch_step_mode(const Call& call) {
  Batch& batch = batch_of(call);
  // A timer or a halt that has begun runs to its end. Any other step has not yet done anything.
  if (!batch.step_mode) batch.step_allowed = batch.timer_ms || batch.halted || batch.restarted;
  batch.step_mode = call.on(2);
  confirm(call, batch, batch.step_mode ? "IS IN STEP MODE" : "LEAVES STEP MODE");
}

void jump(const Call& call) {
  Batch& batch = batch_of(call);
  call.sequencer(1).jump(batch, call.step_number(2));
  confirm(call, batch, "IS NOW");
}

void reset_chain(const Call& call) {
  Batch& batch = batch_of(call);
  call.sequencer(1).reset(batch);
  confirm(call, batch, "RESUMES");
}

/// While the operator thinks, the batch may pass to T, or end.
Batch& batch_again(ChainSequencer& chain, int serial) {
  for (Batch* batch : {chain.t(), chain.u()}) {
    if (batch != nullptr && batch->record.serial == serial) return *batch;
  }
  throw Refusal("THAT BATCH HAS ENDED: QUIT/");
}

void change_step(const Call& call) {
  const Batch& asked = batch_of(call);
  const int number = call.step_number(2);
  call.terminal.ask(numbered_step(asked.formula, number, call.plant()),
                    [call, number, serial = asked.record.serial](const std::string& text) {
                      if (text.empty()) return;
                      ChainSequencer& chain = call.sequencer(1);
                      Batch& batch = batch_again(chain, serial);
                      chain.replace_step(batch, number, parse_step(text, call.plant()));
                      call.terminal.say(fmt::format(
                          "{}{} STEP {}{}", batch.post(), call[1],
                          numbered_step(batch.formula, number, call.plant()),
                          number < batch.step ? "  (THE BATCH IS ALREADY PAST IT)" : ""));
                    });
}

constexpr auto batch_table = std::to_array<Key>({
    {"Tc/ Uc/", "{p}{n:chain}", "The table of the batch that has the mixer (T), or the next (U)",
     table, Right::view},
    {"TcON/ TcOFF/", "{p}{n:chain}{on}", "Let it go on, or stop its step pointer and timer",
     switch_progress, Right::operate},
    {"TcSTEPON/ TcSTEPOFF/", "{p}{n:chain}STEP{on}", "Stop before each step; TcON/ runs one",
     switch_step_mode, Right::operate},
    {"TcREvv/", "{p}{n:chain}RE{n}", "Change step vv, in this batch alone", change_step,
     Right::operate},
    {"TcSTvv/", "{p}{n:chain}ST{n}", "Jump to step vv", jump, Right::operate},
    {"TcRST/", "{p}{n:chain}RST", "Acknowledge its fault and resume", reset_chain, Right::operate},
});

}  // namespace

KeyGroup batch_keys() { return {"BATCHES", batch_table}; }

}  // namespace cuisine
