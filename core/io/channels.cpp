#include "core/io/channels.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cuisine {
namespace {

using Kind = Treatment::Kind;

/// A cut wire reads 0 V, give or take this much noise.
constexpr Word dead_counts = 8;
constexpr int most_bad_samples = 1000;

}  // namespace

Channels::Channels(const Plant& plant)
    : plant_(plant),
      channels_(plant.sensors),
      order_(plant.groups.size()),
      members_(plant.groups.size()) {
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::stable_sort(order_, {},
                           [&](std::size_t group) { return plant.groups[group].priority; });
  for (const Sensor& sensor : plant.sensors) {
    Channel& channel = channels_[sensor.id];
    channel.scale = {sensor.at_0v, sensor.at_5v};
    for (const Treatment& treatment : sensor.card.treatments)
      channel.stages.push_back({treatment.numbers.empty() ? 0 : treatment.numbers.front()});
    members_[sensor.card.group].push_back(member(sensor));
  }
}

Channels::Member Channels::member(const Sensor& sensor) {
  return {.id = sensor.id,
          .input = static_cast<std::uint32_t>(sensor.channel),
          .least = static_cast<Word>(sensor.live_zero ? dead_counts + 1 : 0),
          .most = static_cast<Word>(sensor.reaches_top ? UINT16_MAX : full_scale_counts - 1),
          .wired = sensor.wired(),
          .treated = !sensor.card.treatments.empty()};
}

[[gnu::always_inline]] inline void Channels::sample(const Member& member, const Inputs& inputs) {
  Channel& channel = channels_[member.id];
  double value = 0;
  bool good = channel.scanned;
  if (member.wired) {
    const Scale& scale = channel.scale;
    const Word counts = inputs.analog[member.input];
    value = scale.at_0v + (scale.at_5v - scale.at_0v) * counts / full_scale_counts;
    good = good && counts >= member.least && counts <= member.most;
  } else {
    good = compute(plant_.sensors[member.id], value) && good;
  }
  if (member.treated) good = refine(plant_.sensors[member.id], good, value);
  // A plain channel shows what it reads, good or not. A treated one keeps its last good value.
  if (good || !member.treated) channel.value = value;
  channel.bad_samples = good ? 0 : std::min(channel.bad_samples + 1, most_bad_samples);
  channel.started = good;
}

void Channels::scan(const Inputs& inputs) {
  // At the start and after a lost link, a slow group does not stay unknown until its time comes.
  if (scans_++ < 0) {
    for (const Sensor& sensor : plant_.sensors) sample(member(sensor), inputs);
    return;
  }
  for (const std::size_t group : order_) {
    if (!due(group)) continue;
    for (const Member& each : members_[group]) sample(each, inputs);
  }
}

void Channels::lose() {
  scans_ = -1;
  for (Channel& channel : channels_) {
    channel.bad_samples = most_bad_samples;
    channel.started = false;
  }
}

bool Channels::compute(const Sensor& sensor, double& value) const {
  for (const ChannelCard::Term& term : sensor.card.terms) {
    double product = term.factor;
    for (const SensorId other : term.product) {
      if (!valid(other)) return false;
      product *= channels_[other].value;
    }
    value += product;
  }
  return true;
}

bool Channels::refine(const Sensor& sensor, bool good, double& value) {
  Channel& channel = channels_[sensor.id];
  for (std::size_t i = 0; i < channel.stages.size(); ++i) {
    if (good) good = treat(sensor, i, value);
    if (sensor.card.treatments[i].kind == Kind::sensor_check)
      channel.stages[i].tripped = !good && channel.scanned && channel.monitored;
  }
  return good;
}

bool Channels::treat(const Sensor& sensor, std::size_t index, double& value) {
  const ChannelCard& card = sensor.card;
  const Treatment& treatment = card.treatments[index];
  Channel& channel = channels_[sensor.id];
  Stage& stage = channel.stages[index];
  const double period_s = to_seconds(plant_.scan_ms) * plant_.groups[card.group].scans;
  const double slack = stage.tripped ? card.hysteresis : 0;
  switch (treatment.kind) {
    case Kind::cold_junction:
      value += channels_[treatment.other].value;
      return valid(treatment.other);
    case Kind::filter:
      if (channel.started && stage.setting > 0)
        value += (stage.memory - value) * std::exp(-period_s / stage.setting);
      stage.memory = value;
      break;
    case Kind::sensor_check: return std::abs(card.percent_of(value) - 50) <= 50 + stage.setting;
    case Kind::high: stage.tripped = channel.monitored && value > stage.setting - slack; break;
    case Kind::low: stage.tripped = channel.monitored && value < stage.setting + slack; break;
    case Kind::rate:
      stage.tripped = channel.monitored && channel.started &&
                      std::abs(value - stage.memory) > stage.setting * period_s;
      stage.memory = value;
      break;
    case Kind::relay: stage.tripped = channel.stages[treatment.watched].tripped; break;
    default: value = card.value_of(treatment.shape(card.percent_of(value)));
  }
  return true;
}

}  // namespace cuisine
