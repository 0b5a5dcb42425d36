#pragma once

#include <vector>

#include "core/io/image.hpp"
#include "core/plant/plant.hpp"

namespace cuisine {

/// Every measurement of the plant, from its counts to its value: scaled, treated and watched.
/// Tables, branches and pictures all read it here.
class Channels {
 public:
  /// The values at 0 V and 5 V.
  struct Scale {
    double at_0v = 0;
    double at_5v = 0;
  };

  /// What a treatment can be set to, and what it remembers.
  struct Stage {
    double setting = 0;
    double memory = 0;
    bool tripped = false;
  };

  struct Channel {
    Scale scale;
    double value = 0;
    int bad_samples = 0;  ///< In a row.
    bool scanned = true;
    bool monitored = true;
    bool started = false;  ///< Its stages have something to remember.
    std::vector<Stage> stages;

    bool valid() const { return bad_samples == 0; }
  };

  explicit Channels(const Plant& plant);

  /// Works the groups that are due, the most urgent first.
  void scan(const Inputs& inputs);
  /// A scan without inputs.
  void lose();

  bool due(std::size_t group) const { return scans_ % plant_.groups[group].scans == 0; }
  /// The groups' indices, the most urgent first.
  const std::vector<std::size_t>& order() const { return order_; }

  const Channel& operator[](SensorId id) const { return channels_[id]; }
  Channel& operator[](SensorId id) { return channels_[id]; }
  bool valid(SensorId id) const { return channels_[id].valid(); }
  /// In the order of the plant's sensors.
  auto begin() const { return channels_.begin(); }
  auto end() const { return channels_.end(); }

 private:
  /// A sensor, with what a scan needs of it close together.
  struct Member {
    SensorId id;
    std::uint32_t input = 0;
    Word least = 0, most = 0;  ///< The counts of a good reading.
    bool wired = false;
    bool treated = false;
  };

  static Member member(const Sensor& sensor);
  void sample(const Member& member, const Inputs& inputs);
  /// False if one of its terms is not valid.
  bool compute(const Sensor& sensor, double& value) const;
  /// Passes the value through all the stages. False if it was bad, or is found to be.
  bool refine(const Sensor& sensor, bool good, double& value);
  /// False if it finds the value bad.
  bool treat(const Sensor& sensor, std::size_t index, double& value);

  const Plant& plant_;
  PerEntry<Sensor, Channel> channels_;
  std::vector<std::size_t> order_;
  std::vector<std::vector<Member>> members_;  ///< By group.
  std::int64_t scans_ = -1;
};

}  // namespace cuisine
