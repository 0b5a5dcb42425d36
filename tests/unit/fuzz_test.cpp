#include "core/base/unicode.hpp"
#include "core/simulator/random.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/catch.hpp"

namespace cuisine::test {
namespace {

std::string mutated(const std::vector<std::string>& seeds, Random& random) {
  const auto below = [&](std::size_t limit) {
    return random.next() % std::max<std::size_t>(limit, 1);
  };
  std::string input = seeds[below(seeds.size())];
  for (std::size_t changes = 1 + below(4); changes > 0; --changes) {
    const std::size_t at = below(input.size());
    const std::string& other = seeds[below(seeds.size())];
    switch (below(5)) {
      case 0: input.replace(at, 1, 1, static_cast<char>(random.next())); break;
      case 1: input.replace(at, 1, 1, "\0\1\x7F\xFF-9"[below(6)]); break;
      case 2: input.erase(at, below(8)); break;
      case 3: input.insert(at, other.substr(below(other.size()), below(40))); break;
      default: input.insert(at, below(12), input.empty() ? '9' : input[at]);
    }
  }
  return input;
}

}  // namespace

TEST_CASE("each fuzz target survives a short run of seeded mutations") {
  for (const FuzzTarget& target : fuzz_targets()) {
    const std::vector<std::string> seeds = target.seeds();
    Random random(1);
    for (std::size_t round = 0; round < 1500; ++round) {
      const std::string input = round < seeds.size() ? seeds[round] : mutated(seeds, random);
      CAPTURE(target.name, round, printable(input));
      REQUIRE_NOTHROW(target.run(input));
    }
  }
}

}  // namespace cuisine::test
