#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/plant/node_error.hpp"
#include "core/plant/plant.hpp"

namespace cuisine {

struct Mistake {
  std::string file;
  int line = 0;      ///< 0 if it concerns the whole file.
  std::string path;  ///< The JSON path, or a column.
  std::string problem;
  std::string advice;

  /// From the text of an InputError about that file: "file:line:column: problem".
  static Mistake from(const InputError& error, const std::string& file, std::string advice);
  /// Two lines, without the last line feed.
  std::string print() const;
};

/// What to do about it, in a sentence.
std::string advice_for(const NodeError& error);

/// The outcome of reading a plant's JSON files past their mistakes.
struct PlantReading {
  static constexpr std::size_t most_mistakes = 100;

  std::vector<Mistake> mistakes;
  /// With stand-ins for what is wrong, so fit for nothing but further checks. There is none if a
  /// mistake made it useless to read on.
  std::optional<Plant> plant;
  /// The names that a mistake has touched. To complain about one of them would be to repeat it.
  std::set<std::string> doubtful;
  /// How many entries were left out, and so not wholly checked.
  int left_out = 0;
};

/// Finds every mistake that load_plant or `trial` would throw, each cause once.
PlantReading read_past_mistakes(const std::filesystem::path& path,
                                const std::function<void(const Plant&)>& trial);

/// Whether one of the text's words, before any suggestion, is one of the names. The name "T1.*"
/// stands for T1's probes and sensors.
bool mentions(const std::string& text, const std::set<std::string>& names);

}  // namespace cuisine
