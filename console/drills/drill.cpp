#include "console/drills/drill.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/base/errors.hpp"
#include "core/base/text.hpp"
#include "core/base/text_file.hpp"
#include "core/base/unicode.hpp"

namespace cuisine {
namespace {

using Kind = ScriptLine::Kind;

constexpr std::array headings{"[BRIEFING]", "[BEFORE]", "[TROUBLE]", "[SOLUTION]"};

Script read_part(const std::string& text, const std::string& file, const Plant& plant,
                 bool trouble) {
  Script script = read_script(text, file, plant);
  for (const ScriptLine& line : script.lines) {
    const bool plain = line.kind == Kind::wait || line.kind == Kind::fail ||
                       line.kind == Kind::level || line.kind == Kind::set;
    if (plain || line.kind == (trouble ? Kind::crash : Kind::type)) continue;
    throw InputError(
        fmt::format("{}:{}: this part takes @wait, @fail, @repair, @level, @set and {}", file,
                    line.number, trouble ? "@crash" : "keys"));
  }
  return script;
}

}  // namespace

bool Drill::loses_master() const {
  return std::ranges::count(trouble.lines, Kind::crash, &ScriptLine::kind) > 0;
}

Lines drill_names(const Plant& plant) {
  Lines names;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(plant.folder / "drills", ignored)) {
    if (entry.path().extension() == ".drill") names.push_back(entry.path().stem().string());
  }
  std::ranges::sort(names);
  return names;
}

Drill read_drill(const std::string& text, const std::string& file, const Plant& plant) {
  // Each part keeps the lines of the others as blank ones, and so its line numbers.
  std::array<std::string, headings.size()> parts;
  std::size_t seen = 0;
  for (const std::string& line : split(text, '\n')) {
    const bool heading = seen < headings.size() && upper(trim(line)) == headings.at(seen);
    if (!heading && seen > 0) parts.at(seen - 1) += line;
    if (heading) ++seen;
    for (std::string& part : parts) part += '\n';
  }
  if (seen < headings.size())
    throw InputError(
        fmt::format("{}: {} is missing, or out of its order", file, headings.at(seen)));
  Drill drill{.before = read_part(parts[1], file, plant, false),
              .trouble = read_part(parts[2], file, plant, true),
              .solution = read_part(parts[3], file, plant, false)};
  for (const std::string& line : split(trim(parts[0]), '\n'))
    drill.briefing.push_back(upper(printable(trim(line))));
  drill.title = drill.briefing.front();
  drill.briefing.erase(drill.briefing.begin());
  if (drill.title.empty())
    throw InputError(file + ": the briefing needs a first line, which is its title");
  return drill;
}

Drill load_drill(const std::string& name, const Plant& plant) {
  const Lines names = drill_names(plant);
  std::filesystem::path file = name;
  if (std::ranges::count(names, name) > 0) {
    file = plant.folder / "drills" / (name + ".drill");
  } else if (name.find_first_of("/.") == std::string::npos) {
    throw InputError(fmt::format("{}: no such drill; {} has {}", name, plant.name,
                                 names.empty() ? "none" : enumerate(names, " and ")));
  }
  return read_drill(read_text_file(file), file.string(), plant);
}

}  // namespace cuisine
