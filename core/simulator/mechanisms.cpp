#include "core/simulator/mechanisms.hpp"

#include <algorithm>
#include <cmath>

namespace cuisine {

Mechanisms::Mechanisms(const Plant& plant)
    : plant_(plant), states_(plant.devices), stations_(plant.stations) {
  for (const StationWiring& station : plant.stations) put(station.id, station.initial_pct / 100);
  for (const Device& device : plant.devices) {
    if (device.output) driven_.emplace_back(device.id, *device.output);
    if (device.follows) contacts_.push_back(device.id);
    if (device.speed) {
      variable_.push_back(device.id);
      states_[device.id].setting = 0;
    }
    State& state = states_[device.id];
    state.in_pipe =
        device.kind == Device::Kind::flow_switch || device.kind == Device::Kind::pressure_switch;
    put(device.id, device.initially_on);
  }
}

void Mechanisms::step(const Words& outputs, double step_s) {
  for (const DeviceId id : variable_) {
    const Device& drive = plant_.devices[id];
    State& state = states_[id];
    const double turn = (passage(drive.faster) - passage(drive.slower)) * step_s / drive.ramp_s;
    state.setting = std::clamp(state.setting + turn, 0.0, 1.0);
  }
  for (const auto& [id, output] : driven_) {
    State& state = states_[id];
    const bool commanded = read_bit(outputs, output);
    const double goal = commanded ? 1 : 0;
    const bool at_rest = state.position == goal && state.passage == goal;
    if (!at_rest || state.setting != 1 || state.failure != Failure::none)
      move(plant_.devices[id], commanded, step_s);
  }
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

void Mechanisms::move(const Device& device, bool commanded, double step_s) {
  State& state = states_[device.id];
  const double goal = state.failure == Failure::stuck ? state.position : commanded ? 1.0 : 0.0;
  double mean = goal;
  if (goal != state.position) {
    const double start = state.position;
    const double needed_s = std::abs(goal - start) * device.travel_s;
    const double moving_s = std::min(needed_s, step_s);
    const bool arrives = needed_s <= step_s + 1e-9;
    state.position = arrives ? goal : start + (goal - start) * step_s / needed_s;
    mean =
        ((start + state.position) / 2 * moving_s + state.position * (step_s - moving_s)) / step_s;
    if (arrives) state.reports_on = commanded;
  }
  state.passage = state.failure == Failure::blocked ? 0 : mean * state.setting;
}

void Mechanisms::put(DeviceId id, bool on) {
  State& state = states_[id];
  if (state.failure == Failure::stuck) return;
  state.reports_on = on;
  state.position = on || state.in_pipe ? 1 : 0;
  state.passage = state.failure == Failure::blocked ? 0 : state.position;
}

void Mechanisms::fail(DeviceId id, Failure failure) {
  State& state = states_[id];
  state.failure = failure;
  state.passage = failure == Failure::blocked ? 0 : state.position * state.setting;
}

}  // namespace cuisine
