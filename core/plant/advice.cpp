#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/base/text.hpp"
#include "core/plant/mistakes.hpp"

namespace cuisine {
namespace {

struct Remedy {
  std::string_view phrase;
  const char* advice;
};

/// For mistakes whose own words say what is wrong, but not what to do. The first that fits is used.
constexpr auto remedies = std::to_array<Remedy>({
    {"is already wired to", R"(Give it a free address, or "auto".)"},
    {"\"word,bit\"", R"(Write an address such as "3,12", or "auto".)"},
    {"is left after the highest", "Give it an address of its own."},
    {"is already driven by",
     "An output belongs to one table: declare another device for this one."},
    {"has two roles", "Give each role its own device."},
    {"already has the table", "Remove one of the two tables, or name another vessel."},
    {"there is already a", "Rename or remove one."},
    {"is given twice", "Rename or remove one."},
    {"no chain lists this outlet",
     R"(Add the product to its chain, with this table as "circuit" and this vessel as "into".)"},
    {"has no outlet to",
     R"(Add the vessel to that table's "outlets", or correct "circuit" or "into".)"},
    {"there is no chain", "Number the chains from 1 without a gap."},
    {"belongs to chain", "Give each chain its own mixer and hoppers."},
    {"no file", "Correct the name, which is taken from the folder of plant.json."},
    {"a name is", "Rename it, here and wherever it is used."},
    {"a product's name", "Rename it, here and wherever it is used."},
    {"word of the formula language", "Rename it, here and wherever it is used."},
    {"must be a valve, a pump", R"(Name another device, or change that device's "kind".)"},
    {"must be a lamp", R"(Name another device, or change that device's "kind".)"},
    {"must be a hand valve", R"(Name another device, or change that device's "kind".)"},
    {"must be a number", "Write a number in that range, with a point and without quotes."},
    {"must be a whole number", "Write a number in that range, without quotes."},
    {"must be true or false", "Write one of the two, without quotes."},
    {"needs a \"", "Add it, or name equipment that has it."},
    {" needs a ", R"(Add that under "tables", or name other equipment.)"},
});

std::string one_of(std::vector<std::string> known) {
  std::ranges::sort(known);
  known.erase(std::unique(known.begin(), known.end()), known.end());
  return join(known, ", ");
}

std::string advice_for_name(const Expectation& expected) {
  if (expected.noun == "module") return "The modules are " + one_of(expected.known) + ".";
  const bool few = !expected.known.empty() && expected.known.size() <= 12;
  return fmt::format("Declare it under \"{}s\", or {}.", expected.noun,
                     few ? "name one of " + one_of(expected.known) : "correct the name");
}

std::string manual_for(const std::string& path) {
  const auto steps = split(path, '/');
  const std::string section = steps.size() > 2 ? steps[1] : "";
  if (section == "equations" || section == "alarms") return "EQUATIONS AND ALARMS";
  const auto own = words("products vessels devices meters pipes chains tables");
  return std::ranges::count(own, section) > 0 ? upper(section) : "PLANT.JSON";
}

}  // namespace

std::string advice_for(const NodeError& error) {
  using Kind = Expectation::Kind;
  const Expectation& expected = error.expected;
  const std::string see = fmt::format("see {} in cuisine-plant(5).", manual_for(error.path));
  switch (expected.kind) {
    case Kind::missing_key:
      return (expected.similar ? "Correct that key, or add this one; " : "Add it; ") + see;
    case Kind::unknown_key:
      if (expected.known.empty()) return "Correct or remove this default.";
      return "Correct or remove it. The keys here are " + one_of(expected.known) + ".";
    case Kind::unknown_name: return advice_for_name(expected);
    case Kind::unknown_choice:
      return expected.similar ? fmt::format("Did you mean \"{}\"?", *expected.similar)
                              : "Write one of these; " + see;
    case Kind::none: break;
  }
  for (const Remedy& remedy : remedies) {
    if (error.problem.find(remedy.phrase) != std::string::npos) return remedy.advice;
  }
  return "Change it to fit; " + see;
}

}  // namespace cuisine
