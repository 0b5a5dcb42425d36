#pragma once

#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "core/base/units.hpp"

namespace cuisine {

/// A driver table's variables, as its module declares them for MEM/, STO/, the checkpoint and
/// the standby's report.
class StateList {
 public:
  struct Entry {
    std::string name;
    std::function<double()> read;
    /// None if no value but the module's own is sure to make sense.
    std::function<void(double)> write;
    bool kept = false;
    /// Exactly, from one computer to the other. None if the variable is not mirrored.
    std::function<double()> save;
    std::function<void(double)> load;
  };

  /// Whether a standby follows the variables that are declared next. Those that serve a batch it
  /// does not: it recovers batches from their reports.
  bool mirrored = true;

  /// A state, an index, a flag or a quantity, which can be read. An absent optional reads as zero.
  template <class Value>
  void show(std::string name, Value& value) {
    entries.push_back({std::move(name), [&value] { return as_number(value); }, nullptr});
    if constexpr (!std::is_const_v<Value>) mirror(value);
  }

  /// A flag that can be changed.
  void flag(std::string name, bool& value) {
    show(std::move(name), value);
    entries.back().write = [&value](double number) { value = number != 0; };
  }

  /// A flag or a quantity that tells of the plant and not of the table, and so outlasts a restart.
  template <class Value>
  void keep(std::string name, Value& value) {
    show(std::move(name), value);
    entries.back().write = [&value](double number) { value = static_cast<Value>(number); };
    entries.back().kept = true;
  }

  /// A timer, in seconds, that can be changed.
  void timer(const std::string& name, Millis& value) {
    entries.push_back({name + " (S)", [&value] { return to_seconds(value); },
                       [&value](double seconds) { value = from_seconds(seconds); }});
    mirror(value);
  }

  std::vector<Entry> entries;

 private:
  /// No optional that is declared holds a negative number.
  static constexpr double absent = -1;

  template <class Value>
  void mirror(Value& value) {
    if (!mirrored) return;
    Entry& entry = entries.back();
    if constexpr (requires { value.has_value(); }) {
      entry.save = [&value] { return value ? as_number(*value) : absent; };
      entry.load = [&value](double number) {
        value = number == absent ? Value() : from_number<typename Value::value_type>(number);
      };
    } else {
      entry.save = [&value] { return as_number(value); };
      entry.load = [&value](double number) { value = from_number<Value>(number); };
    }
  }

  template <class Value>
  static Value from_number(double number) {
    if constexpr (std::is_floating_point_v<Value>) {
      return number;
    } else {
      return static_cast<Value>(static_cast<std::int64_t>(number));
    }
  }

  template <class Value>
  static double as_number(const Value& value) {
    if constexpr (requires { value.has_value(); }) {
      return value ? as_number(*value) : 0;
    } else {
      return static_cast<double>(value);
    }
  }
};

}  // namespace cuisine
