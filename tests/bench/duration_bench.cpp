// How well a dry run predicts the duration of formulas that the tests have not drawn.

#include "tests/support/formula_draws.hpp"
#include "tests/support/timing.hpp"

namespace cuisine::test {
namespace {

void sweep(const Plant& plant, int chain, int count, std::vector<double>& errors_pct) {
  FormulaDraws draws(plant, chain, static_cast<std::uint64_t>(chain) + 100);
  for (int drawn = 0; drawn < count; ++drawn) {
    const FormulaDraws::Outcome outcome = draws.next();
    if (!outcome.failure.empty()) throw std::runtime_error(outcome.steps + "\n" + outcome.failure);
    const double error_pct = 100 * std::abs(outcome.predicted_s / outcome.real_s - 1);
    errors_pct.push_back(error_pct);
    if (error_pct <= 5) continue;
    fmt::print("{} chain {}: {:.1f} s predicted, {:.1f} s taken, {:.1f} %: {}\n", plant.name, chain,
               outcome.predicted_s, outcome.real_s, error_pct, outcome.steps);
  }
}

}  // namespace
}  // namespace cuisine::test

int main(int argc, char** argv) {
  using namespace cuisine::test;
  return run_reporting([&] {
    const int count = argc > 1 ? std::max(1, std::stoi(argv[1])) : 1000;
    std::vector<double> errors_pct;
    for (const int chain : {1, 2, 3}) sweep(tbm(), chain, count, errors_pct);
    sweep(annex(), 1, count, errors_pct);
    std::ranges::sort(errors_pct);
    fmt::print("{} formulas ended, {} within 5 %; median error {:.1f} %, worst {:.1f} %\n",
               errors_pct.size(), std::ranges::upper_bound(errors_pct, 5) - errors_pct.begin(),
               errors_pct[errors_pct.size() / 2], errors_pct.back());
  });
}
