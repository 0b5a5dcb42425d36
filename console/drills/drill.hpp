#pragma once

#include <filesystem>

#include "console/replay/script.hpp"
#include "core/dialog/view.hpp"

namespace cuisine {

/// A scenario for a trainee, as cuisine(1) describes its file.
struct Drill {
  std::string title;
  Lines briefing;
  Script before;    ///< What has happened when the trainee sits down.
  Script trouble;   ///< What then goes wrong.
  Script solution;  ///< What an operator who knows the plant does, from the moment of the trouble.

  /// The trainee then sits at a standby.
  bool loses_master() const;
};

/// The names of the plant's drills.
Lines drill_names(const Plant& plant);
/// Throws InputError.
Drill read_drill(const std::string& text, const std::string& file, const Plant& plant);
Drill load_drill(const std::string& name, const Plant& plant);

}  // namespace cuisine
