#include "core/plant/mistakes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "core/plant/mender.hpp"
#include "core/plant/source.hpp"

namespace cuisine {
namespace {

namespace fs = std::filesystem;

/// Each pass mends or removes something, so this is reached only by a very large, very wrong plant.
constexpr int most_passes = 3000;

/// Loads the plant again and again, with one more mistake mended in memory each time. So the
/// readers need no second, lenient way of reading, and what is checked is what the engine checks.
class Checker {
 public:
  explicit Checker(const fs::path& path) : file_(plant_file(path)) {}

  PlantReading run(const std::function<void(const Plant&)>& trial) {
    bool going = true;
    for (int pass = 0; going && pass < most_passes; ++pass) {
      going =
          all_parse() && reading_.mistakes.size() < PlantReading::most_mistakes && !settled(trial);
    }
    reading_.doubtful = mender_.doubtful();
    reading_.left_out = mender_.left_out();
    return std::move(reading_);
  }

 private:
  bool settled(const std::function<void(const Plant&)>& trial) {
    try {
      Plant plant = load_plant(
          file_, [this](const fs::path& file) -> const Node& { return sources_.at(file).root; });
      trial(plant);
      reading_.plant = std::move(plant);
      return true;
    } catch (const NodeError& error) {
      Source& source = sources_.at(error.file);
      if (!mender_.follows_from_earlier(error)) {
        const auto line = source.lines.find(error.path);
        reading_.mistakes.push_back({error.file, line == source.lines.end() ? 0 : line->second,
                                     error.path.empty() ? "/" : error.path, error.problem,
                                     advice_for(error)});
      }
      return !mender_.mend(error, source.root, sources_.at(file_).root);
    }
  }

  /// Without one of its files, everything that names its entries would seem wrong.
  bool all_parse() {
    if (!parses(file_)) return false;
    bool all = true;
    if (const Node* included = sources_.at(file_).root.find("include")) {
      for (const Node& name : included->children) {
        const fs::path part = file_.parent_path() / name.text;
        std::error_code ignored;
        if (name.type == Node::Type::text && fs::exists(part, ignored)) all = parses(part) && all;
      }
    }
    return all;
  }

  bool parses(const fs::path& file) {
    if (sources_.contains(file)) return true;
    try {
      for (const auto& [path, line] :
           sources_.emplace(file, read_source(file)).first->second.repeats)
        reading_.mistakes.push_back({file, line, path, "is given twice", "Rename or remove one."});
      return true;
    } catch (const InputError& error) {
      Mistake mistake =
          Mistake::from(error, file, "Give the path of a JSON file that can be read.");
      if (mistake.line > 0)
        mistake.advice = "Look at the commas, quotes and brackets, here and on the line before.";
      reading_.mistakes.push_back(mistake);
      return false;
    }
  }

  fs::path file_;
  std::map<std::string, Source> sources_;
  Mender mender_;
  PlantReading reading_;
};

}  // namespace

Mistake Mistake::from(const InputError& error, const std::string& file, std::string advice) {
  std::string_view rest = error.what();
  if (rest.starts_with(file + ":")) rest.remove_prefix(file.size() + 1);
  const auto number = [&] {
    const std::size_t colon = rest.find(':');
    const auto found =
        colon == std::string_view::npos ? std::nullopt : parse_whole(rest.substr(0, colon));
    if (found) rest.remove_prefix(colon + 1);
    return found.value_or(0);
  };
  const int line = number();
  const int column = number();
  return {file, line, column > 0 ? fmt::format("column {}", column) : "", std::string(trim(rest)),
          std::move(advice)};
}

std::string Mistake::print() const {
  return fmt::format("{}{}: {}{}\n  {}", file, line > 0 ? fmt::format(":{}", line) : "",
                     path.empty() ? "" : path + ": ", problem, advice);
}

bool mentions(const std::string& text, const std::set<std::string>& names) {
  std::string plain = text.substr(0, upper(text).find("; DID YOU MEAN"));
  std::ranges::replace_if(
      plain, [](char letter) { return letter == ',' || letter == ':'; }, ' ');
  return std::ranges::any_of(words(plain), [&](const std::string& word) {
    return names.contains(word) || names.contains(word + ".") ||
           names.contains(word.substr(0, word.rfind('.')) + ".*");
  });
}

PlantReading read_past_mistakes(const fs::path& path,
                                const std::function<void(const Plant&)>& trial) {
  return Checker(path).run(trial);
}

}  // namespace cuisine
