#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

// All of the library that is installed, as <cuisine/cuisine.hpp>.
namespace cuisine {

/// A controller with its simulated plant, in simulated time, from 14 May 1984 at 08.00. The same
/// plant, seed and keys give the same results. One thread may use it at a time.
class Controller {
 public:
  /// `plant` is a shipped plant's name, or a path. With a `state` folder its records are kept.
  /// Throws a std::runtime_error that says what is wrong with either.
  explicit Controller(const std::string& plant, std::uint64_t seed = 1,
                      const std::string& state = {});
  Controller(const Controller&) = delete;
  Controller& operator=(const Controller&) = delete;
  ~Controller();

  /// Lets one scan period pass.
  void scan();
  /// Types at a console with every right, and returns what that printed. A refusal is a line that
  /// starts with "?".
  std::string type(std::string_view keys);
  /// The journal's lines since the last call, such as "08.49 14-MAY END CH3 F31 100% T3". They are
  /// held until they are asked for.
  std::vector<std::string> events();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace cuisine
