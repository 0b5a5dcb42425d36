#pragma once

#include <cstdint>
#include <string>

#include "tests/support/bench.hpp"

namespace cuisine::test {

Formula formula_of(const Lines& steps, const Plant& plant);

/// Returns how long it took. Throws the transcript if anything fails.
Millis make_batch(Bench& bench, int chain, const std::string& storage, int formula);

/// Random formulas that pass the check. Each has a dry run, and is made on a seed of its own.
class FormulaDraws {
 public:
  struct Outcome {
    std::string steps;
    std::string failure;  ///< Empty if the batch and the dry run both ended.
    double real_s = 0;
    double predicted_s = 0;
  };

  FormulaDraws(const Plant& plant, int chain, std::uint64_t seed)
      : plant_(plant), chain_(chain), checker_(plant), random_(seed) {}

  Outcome next();
  /// How many draws the check has turned down.
  int refused() const { return refused_; }

 private:
  Outcome run(const Lines& steps, const std::string& storage);

  const Plant& plant_;
  int chain_;
  Bench checker_;
  Random random_;
  std::uint64_t passed_ = 0;
  int refused_ = 0;
};

}  // namespace cuisine::test
