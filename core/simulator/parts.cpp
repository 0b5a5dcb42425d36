#include <algorithm>
#include <bit>
#include <cmath>
#include <deque>
#include <utility>

#include "core/simulator/machine.hpp"

namespace cuisine {
namespace {

/// Masses are whole grams, so that a part is either within its limits or not.
class Parts final : public SimulatedMachine {
 public:
  explicit Parts(const PartsMachine& machine)
      : machine_(machine), places_(machine.places.size()), stroking_(machine.moves.size()) {
    for (std::size_t i = 0; i < places_.size(); ++i) places_[i].supply = machine.places[i].supply;
  }

  void step(Mechanisms& mechanisms, Random& random, double step_s) override {
    now_s_ += step_s;
    turn(mechanisms);
    for (std::size_t i = 0; i < places_.size(); ++i) {
      Place& place = places_[i];
      const PartsMachine::Place& form = machine_.places[i];
      // Room that is made in this step is not taken in it, so a sensor sees a gap between parts.
      place.had_room = form.sink || place.parts.size() < form.capacity;
      if (place.supply == 0 || !place.parts.empty()) continue;
      --place.supply;
      place.parts.push_back({std::round(form.mass_g + form.spread_g * random.bell())});
    }
    for (std::size_t i = 0; i < machine_.work.size(); ++i) work(i, mechanisms, random);
    for (std::size_t i = 0; i < machine_.moves.size(); ++i) move(i, mechanisms, random);
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const PartsMachine::Place& form = machine_.places[i];
      if (form.sensor) mechanisms.put(form.sensor, places_[i].parts.size() >= form.sensed_from);
    }
  }

  double output(std::size_t index) const override {
    double mass_g = 0;
    for (const Part& part : places_[index].parts) mass_g += part.tare_g + part.net_g;
    return mass_g;
  }

  std::map<std::string, double> figures() const override {
    std::map<std::string, double> all{{"CRASHES", crashes_}};
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const Place& place = places_[i];
      const std::string& name = machine_.places[i].name;
      all[name] = static_cast<double>(place.parts.size()) + place.supply + place.good + place.bad;
      if (!machine_.places[i].sink) continue;
      all[name + ".GOOD"] = place.good;
      all[name + ".BAD"] = place.bad;
    }
    return all;
  }

 private:
  struct Part {
    double tare_g = 0;
    double net_g = 0;
    std::uint32_t work_done = 0;
    double free_s = 0;  ///< When it may leave its place.
  };
  struct Place {
    std::deque<Part> parts;
    int supply = 0;
    int good = 0;
    int bad = 0;
    bool had_room = false;
  };

  static bool holds(const std::vector<Contact>& conditions, const Mechanisms& mechanisms) {
    return std::ranges::all_of(conditions, [&](const Contact& each) {
      return mechanisms.reports_on(each.device) != each.inverted;
    });
  }

  void turn(Mechanisms& mechanisms) {
    if (!machine_.turntable) return;
    const bool turning = mechanisms.reports_on(machine_.turntable);
    if (!std::exchange(turning_, turning) && turning)
      position_ = (position_ + 1) % machine_.positions.size();
    for (std::size_t i = 0; i < machine_.positions.size(); ++i)
      mechanisms.put(machine_.positions[i], i == position_);
  }

  void work(std::size_t index, const Mechanisms& mechanisms, Random& random) {
    const PartsMachine::Work& form = machine_.work[index];
    if (!holds(form.when, mechanisms)) return;
    for (Part& part : places_[form.at].parts) {
      if ((part.work_done >> index & 1U) != 0) continue;
      part.work_done |= 1U << index;
      part.net_g += std::round(form.adds_g + form.spread_g * random.bell());
    }
  }

  void move(std::size_t index, const Mechanisms& mechanisms, Random& random) {
    const PartsMachine::Move& form = machine_.moves[index];
    const bool on = holds(form.when, mechanisms);
    const bool was_on = std::exchange(stroking_[index], static_cast<char>(on)) != 0;
    std::deque<Part>& from = places_[form.from].parts;
    Place& to = places_[form.to];
    if (!on || from.empty() ||
        (form.stroke ? was_on : !to.had_room || now_s_ < from.front().free_s))
      return;
    if (static_cast<double>(random.next() % 1'000'000) >= 1e6 * form.chance) return;
    Part part = from.front();
    from.pop_front();
    const PartsMachine::Place& target = machine_.places[form.to];
    part.free_s = now_s_ + target.stay_s - 1e-6;
    if (target.sink) {
      const bool whole =
          static_cast<std::size_t>(std::popcount(part.work_done)) == machine_.work.size();
      ++(whole && part.net_g >= machine_.least_net_g && part.net_g <= machine_.most_net_g ? to.good
                                                                                          : to.bad);
    } else if (to.parts.size() >= target.capacity) {
      ++crashes_;
    } else {
      to.parts.push_back(part);
      to.had_room = to.parts.size() < target.capacity;
    }
  }

  const PartsMachine& machine_;
  std::vector<Place> places_;
  std::vector<char> stroking_;
  double now_s_ = 0;
  std::size_t position_ = 0;
  bool turning_ = false;
  int crashes_ = 0;
};

}  // namespace

std::unique_ptr<SimulatedMachine> simulate(const PartsMachine& machine) {
  return std::make_unique<Parts>(machine);
}

}  // namespace cuisine
