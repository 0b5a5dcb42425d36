#include "core/io/signals.hpp"

#include <algorithm>

namespace cuisine {

Signals::Signals(const Plant& plant, ParameterBook& parameters)
    : input_forcing(plant.image.input_words),
      output_forcing(plant.image.output_words),
      plant_(plant),
      inputs_(plant.image),
      digital_(plant.image.input_words + plant.image.logic_words),
      previous_digital_(digital_),
      outputs_(plant.image.output_words),
      channels_(plant),
      kg_per_100_pulses_(plant.meters),
      metered_kg_(plant.meters),
      counters_(plant),
      needed_sensors_(plant.sensors),
      needed_meters_(plant.meters) {
  for (const Meter& meter : plant.meters) {
    kg_per_100_pulses_[meter.id] = meter.kg_per_100_pulses;
    parameters.declare("PFM", meter.name)
        .add(1, {"WEIGHT OF 100 PULSES", "KG", 0.001, 9999}, kg_per_100_pulses_[meter.id]);
  }
}

void Signals::declare_scale(SensorId id, ParameterSet& set, int number, const std::string& quantity,
                            const char* unit) {
  // Ten times the instrument's span either way is surely a slip of the finger.
  const Sensor& sensor = plant_.sensors[id];
  const double reach = 10 * (sensor.at_5v - sensor.at_0v);
  set.add(number, {"MAXIMUM " + quantity + " (AT 5 V)", unit, 0, sensor.at_0v + reach},
          channels_[id].scale.at_5v);
  set.add(number + 1,
          {"MINIMUM " + quantity + " (AT 0 V)", unit, sensor.at_5v - reach, sensor.at_0v + reach},
          channels_[id].scale.at_0v);
  set.keep_below(number + 1, number);
}

void Signals::begin_scan(const Inputs& inputs) {
  counters_.take(inputs);
  for (const Meter& meter : plant_.meters)
    metered_kg_[meter.id] += counters_.pulses(meter.id) * kg_per_100_pulses_[meter.id] / 100;
  std::ranges::fill(needed_sensors_, 0);
  std::ranges::fill(needed_meters_, 0);
  blind_ = false;
  inputs_ = inputs;
  channels_.scan(inputs);
  digital_.swap(previous_digital_);
  std::ranges::copy(inputs.digital, digital_.begin());
  input_forcing.apply(digital_);
  solve_equations();
  digital_changed_ = !started_ || digital_ != previous_digital_;
  started_ = true;
  std::ranges::fill(outputs_, Word{0});
}

void Signals::begin_blind_scan() {
  counters_.miss();
  channels_.lose();
  blind_ = true;
  std::ranges::fill(outputs_, Word{0});
}

void Signals::solve_equations() {
  using Operator = Equation::Operator;
  for (const Equation& equation : plant_.equations) {
    bool result = false;
    for (const Equation::Term& term : equation.terms) {
      const bool input = read_bit(digital_, term.input);
      switch (term.op) {
        case Operator::or_input: result = result || input; break;
        case Operator::and_input: result = result && input; break;
        case Operator::or_not: result = result || !input; break;
        case Operator::and_not: result = result && !input; break;
      }
    }
    write_bit(digital_, equation.result, result);
  }
}

bool Signals::is_on(DeviceId id) const {
  const Device& device = plant_.devices[id];
  return device.input ? read_bit(digital_, *device.input) : read_bit(outputs_, *device.output);
}

bool Signals::forced(DeviceId id) const {
  const Device& device = plant_.devices[id];
  return (device.input && input_forcing.value(*device.input)) ||
         (device.output && output_forcing.value(*device.output));
}

bool Signals::need(SensorId id) {
  const Sensor& sensor = plant_.sensors[id];
  if (sensor.wired()) {
    needed_sensors_[id] = 1;
    return inputs_.analog_ages[sensor.channel] == 0 && channels_.due(sensor.card.group);
  }
  bool fresh = channels_.due(sensor.card.group);
  for (const ChannelCard::Term& term : sensor.card.terms) {
    for (const SensorId factor : term.product) fresh = need(factor) && fresh;
  }
  return fresh;
}

}  // namespace cuisine
