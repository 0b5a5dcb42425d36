#include "core/simulator/mechanisms.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cuisine {

Mechanisms::Mechanisms(const Plant& plant)
    : plant_(plant),
      states_(plant.devices),
      stations_(plant.stations),
      inputs_(plant.image.input_words),
      outputs_(plant.image.output_words),
      driven_(outputs_.size()) {
  for (const StationWiring& station : plant.stations) put(station.id, station.initial_pct / 100);
  for (const Device& device : plant.devices) {
    if (device.output) driven_[device.output->word].push_back(device.id);
    if (device.follows) contacts_.push_back(device.id);
    if (device.speed) {
      variable_.push_back(device.id);
      states_[device.id].setting = 0;
    }
    State& state = states_[device.id];
    state.in_pipe =
        device.kind == Device::Kind::flow_switch || device.kind == Device::Kind::pressure_switch;
    set(device.id, device.initially_on);
  }
}

void Mechanisms::step(const Words& outputs, double step_s) {
  for (const DeviceId id : variable_) {
    const Device& drive = plant_.devices[id];
    State& state = states_[id];
    const double turn = (passage(drive.faster) - passage(drive.slower)) * step_s / drive.ramp_s;
    state.setting = std::clamp(state.setting + turn, 0.0, 1.0);
  }
  for (std::size_t word = 0; word < outputs_.size(); ++word) {
    if (std::exchange(outputs_[word], outputs[word]) == outputs[word]) continue;
    for (const DeviceId id : driven_[word]) wake(id);
  }
  std::erase_if(moving_, [&](DeviceId id) {
    states_[id].moving = move(plant_.devices[id], step_s);
    return !states_[id].moving;
  });
  for (const DeviceId id : contacts_) put(id, reports_on(plant_.devices[id].follows));
  for (const StationWiring& station : plant_.stations) move(station, outputs[station.word], step_s);
}

void Mechanisms::move(const StationWiring& station, Word word, double step_s) {
  Actuator& actuator = stations_[station.id];
  if ((word & StationWiring::driven_bit) != 0 && !(station.local && reports_on(station.local)))
    actuator.goal = static_cast<double>(word & full_scale_counts) / full_scale_counts;
  const double most = actuator.stuck ? 0 : step_s / station.travel_s;
  actuator.position += std::clamp(actuator.goal - actuator.position, -most, most);
}

bool Mechanisms::move(const Device& device, double step_s) {
  State& state = states_[device.id];
  const bool commanded = read_bit(outputs_, *device.output);
  const double goal = state.failure == Failure::stuck ? state.position : commanded ? 1.0 : 0.0;
  const bool moves = goal != state.position;
  double mean = goal;
  if (moves) {
    const double start = state.position;
    const double needed_s = std::abs(goal - start) * device.travel_s;
    const double moving_s = std::min(needed_s, step_s);
    const bool arrives = needed_s <= step_s + 1e-9;
    state.position = arrives ? goal : start + (goal - start) * step_s / needed_s;
    mean =
        ((start + state.position) / 2 * moving_s + state.position * (step_s - moving_s)) / step_s;
    if (arrives) report(device.id, commanded);
  }
  let_pass(device.id, mean * state.setting);
  return moves || device.speed;
}

void Mechanisms::wake(DeviceId id) {
  if (plant_.devices[id].output && !std::exchange(states_[id].moving, true)) moving_.push_back(id);
}

void Mechanisms::report(DeviceId id, bool on) {
  states_[id].reports_on = on;
  const Device& device = plant_.devices[id];
  if (device.input && device.kind != Device::Kind::logic) write_bit(inputs_, *device.input, on);
}

void Mechanisms::let_pass(DeviceId id, double passage) {
  State& state = states_[id];
  if (state.failure == Failure::blocked) passage = 0;
  if (std::exchange(state.passage, passage) != passage) changed_.push_back(id);
}

void Mechanisms::set(DeviceId id, bool on) {
  State& state = states_[id];
  if (state.failure == Failure::stuck) return;
  report(id, on);
  state.position = on || state.in_pipe ? 1 : 0;
  let_pass(id, state.position);
  wake(id);
}

void Mechanisms::fail(DeviceId id, Failure failure) {
  State& state = states_[id];
  state.failure = failure;
  let_pass(id, state.position * state.setting);
  wake(id);
}

}  // namespace cuisine
