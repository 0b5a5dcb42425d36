#include "core/dialog/layouts/check.hpp"

#include <fmt/core.h>

#include "console/commands/commands.hpp"
#include "console/engine.hpp"
#include "console/locations.hpp"
#include "core/base/errors.hpp"
#include "core/base/text.hpp"
#include "core/base/text_file.hpp"
#include "core/base/unicode.hpp"
#include "core/formula/listing.hpp"

namespace cuisine {

int formula_check_command(const Options& options) {
  const Plant plant = load_plant(locate_plant(options.plant));
  const Formula formula = read_listing(read_text_file(options.file), options.file, plant).formula;
  Engine engine(plant, {});
  Lines chains;
  for (const ChainSequencer* chain : engine.kitchen().sequencers())
    chains.push_back(std::to_string(chain->equipment().number()));
  const std::string chosen =
      options.chain == 0 && chains.size() == 1 ? chains.front() : std::to_string(options.chain);
  if (std::ranges::count(chains, chosen) == 0)
    throw InputError("give --chain " + enumerate(chains, " or "));
  FormulaTrial trial(engine.kitchen(), std::stoi(chosen),
                     std::filesystem::path(options.file).filename().string(), formula,
                     options.percent);
  while (!trial.advance()) {
  }
  for (const std::string& line : trial.page().lines) fmt::print("{}\n", printable(line));
  return trial.passed() ? 0 : 1;
}

}  // namespace cuisine
