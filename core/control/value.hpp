#pragma once

#include <functional>
#include <string>

namespace cuisine {

/// A quantity of a channel or of a branch, as the console names it: N001.SH, N001.C, N001.3.TI.
struct Value {
  enum class Kind { reading, operating, state, tuning };

  std::string name;
  std::string unit;
  Kind kind = Kind::reading;
  std::function<double()> get;  ///< Not a number while it is not known.
  /// Throws a Refusal for what `set` must not be given.
  std::function<void(double)> check;
  std::function<void(double)> set;
};

}  // namespace cuisine
