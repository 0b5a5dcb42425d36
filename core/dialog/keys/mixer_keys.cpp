#include <fmt/core.h>

#include <array>

#include "core/base/errors.hpp"
#include "core/base/text.hpp"
#include "core/dialog/key_table.hpp"
#include "core/dialog/terminal.hpp"

namespace cuisine {
namespace {

using command::Speed;

Mixer& mixer_named(const Call& call) {
  Lines names;
  for (Mixer* mixer : call.kitchen.drivers().all_of<Mixer>()) {
    if (mixer->vessel().name == call[0]) return *mixer;
    names.push_back(mixer->vessel().name);
  }
  throw Refusal(fmt::format("NO MIXER {}: {}", call[0], enumerate(names, " OR ")));
}

template <Speed speed>
void agitate(const Call& call) {
  Mixer& mixer = mixer_named(call);
  if (speed == Speed::high && !mixer.two_speeds()) {
    throw Refusal(fmt::format("{0} HAS ONE SPEED: MIX{0}/", call[0]));
  }
  if (speed != Speed::stopped && mixer.fault()) {
    throw Refusal(fmt::format("{} HAS A FAULT: ACK{}/ FIRST", call[0], mixer.chain()));
  }
  if (!mixer.command(command::Agitate{speed})) throw Refusal(call[0] + " IS EMPTY");
  for (const ChainSequencer* chain : call.kitchen.sequencers()) {
    if (&chain->equipment().mixer() == &mixer && chain->t() != nullptr)
      call.terminal.concerns(chain->t()->record.serial);
  }
  const char* how = speed == Speed::stopped ? "STOPS"
                    : !mixer.two_speeds()   ? "MIXES"
                    : speed == Speed::high  ? "GOES TO HIGH SPEED"
                                            : "GOES TO LOW SPEED";
  call.terminal.say(call[0] + " " + how);
}

constexpr auto mixer_table = std::to_array<Key>({
    {"MLSdd/", "MLS{w:mixer}", "Mixer dd to low speed", agitate<Speed::low>, Right::operate},
    {"MHSdd/", "MHS{w:mixer}", "To high speed, through 5 s at low speed", agitate<Speed::high>,
     Right::operate},
    {"MIXdd/", "MIX{w:mixer}", "Start a mixer that has one speed", agitate<Speed::low>,
     Right::operate},
    {"MSTdd/", "MST{w:mixer}", "Stop it", agitate<Speed::stopped>, Right::operate},
});

}  // namespace

KeyGroup mixer_keys() { return {"MIXERS", mixer_table}; }

}  // namespace cuisine
