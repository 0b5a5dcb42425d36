#pragma once

#include "core/io/channels.hpp"
#include "core/io/counters.hpp"
#include "core/io/forcing.hpp"
#include "core/io/image.hpp"
#include "core/io/parameters.hpp"
#include "core/plant/plant.hpp"

namespace cuisine {

/// The controller's copy of the process image, read in the plant's terms and units.
class Signals {
 public:
  using Scale = Channels::Scale;

  /// Declares the scales of its instruments and the weights of its meters' pulses as parameters.
  Signals(const Plant& plant, ParameterBook& parameters);
  Signals(const Signals&) = delete;
  Signals& operator=(const Signals&) = delete;

  /// Takes this scan's inputs, forces them, solves the equations, and clears the outputs for the
  /// driver tables to set.
  void begin_scan(const Inputs& inputs);
  /// A scan without inputs. The outputs are off, and no measurement is valid.
  void begin_blind_scan();
  bool blind() const { return blind_; }

  /// Forces the outputs.
  void end_scan() { output_forcing.apply(outputs_); }

  Forcing input_forcing;
  Forcing output_forcing;
  bool forced(DeviceId id) const;

  /// The input words as the controller takes them, and after them the logic words.
  const Words& digital() const { return digital_; }
  /// As they came over the wire.
  const Inputs& inputs() const { return inputs_; }
  bool digital_inputs_changed() const { return digital_changed_; }
  const Words& outputs() const { return outputs_; }
  Words& outputs() { return outputs_; }

  /// What the device reports; for a lamp or a relay, what it is told.
  bool is_on(DeviceId id) const;

  const Channels& channels() const { return channels_; }
  Channels& channels() { return channels_; }
  double value(SensorId id) const { return channels_[id].value; }
  /// Asks for a reading in every scan, for as long as it is asked in every scan. True if this
  /// scan's is fresh.
  bool need(SensorId id);
  bool need(MeterId id) {
    needed_meters_[id] = 1;
    return inputs_.counter_ages[plant_.meters[id].channel] == 0;
  }
  bool needed(SensorId id) const { return needed_sensors_[id] != 0; }
  bool needed(MeterId id) const { return needed_meters_[id] != 0; }

  /// False for a cut wire or a reading off the scale.
  bool valid(SensorId id) const { return channels_.valid(id); }
  const Scale& scale(SensorId id) const { return channels_[id].scale; }
  /// Adds the sensor's values at 5 V and at 0 V to a set of parameters, under `number` and the
  /// next.
  void declare_scale(SensorId id, ParameterSet& set, int number, const std::string& quantity,
                     const char* unit);

  const Counters& counters() const { return counters_; }
  Word counter(MeterId id) const { return inputs_.counters[plant_.meters[id].channel]; }
  /// What has passed since its counter showed `earlier`, if that was less than a wrap ago.
  double kg_since(MeterId id, Word earlier) const {
    return static_cast<Word>(counter(id) - earlier) * kg_per_100_pulses_[id] / 100;
  }
  /// All that has passed the meter since the engine started.
  double metered_kg(MeterId id) const { return metered_kg_[id]; }

 private:
  void solve_equations();

  const Plant& plant_;
  Inputs inputs_;
  Words digital_;
  Words previous_digital_;
  Words outputs_;
  Channels channels_;
  PerEntry<Meter, double> kg_per_100_pulses_;
  PerEntry<Meter, double> metered_kg_;
  Counters counters_;
  PerEntry<Sensor, char> needed_sensors_;
  PerEntry<Meter, char> needed_meters_;
  bool started_ = false;
  bool blind_ = false;
  bool digital_changed_ = true;
};

}  // namespace cuisine
