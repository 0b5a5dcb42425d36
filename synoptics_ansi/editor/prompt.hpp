#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/kitchen/kitchen.hpp"

namespace cuisine::synoptics {

/// A question on the editor's last line, and the answer so far.
struct Prompt {
  std::string question;
  std::u32string typed;
  /// Takes the answer. If it throws a Refusal, the question stands.
  std::function<void(const std::string&)> take;
  std::vector<std::string> names;  ///< What Tab completes to.

  /// The names that start as the answer does, each up to its next colon.
  std::vector<std::string> offers() const;
  /// Any keystroke but Enter and Escape. Tab completes, and then goes round the offers.
  void edit(char32_t key);

  std::vector<std::string> round;  ///< The offers that Tab is going round.
};

/// Every name that a placeholder of that glyph can be given.
std::vector<std::string> names_for(char32_t glyph, const Kitchen& kitchen);
/// A name typed in either case, as a picture spells it. Throws a Refusal if it does not bind.
std::string checked_name(char32_t glyph, const std::string& typed, const Kitchen& kitchen);

}  // namespace cuisine::synoptics
