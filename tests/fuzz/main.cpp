// libFuzzer's entry points. CUISINE_FUZZ_TARGET names the target; its seeds are written into the
// folder CUISINE_FUZZ_CORPUS.

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <fstream>

#include "tests/fuzz/targets.hpp"

namespace {

const cuisine::test::FuzzTarget& chosen_target() {
  static const cuisine::test::FuzzTarget& target = []() -> const cuisine::test::FuzzTarget& {
    const char* name = std::getenv("CUISINE_FUZZ_TARGET");
    std::string names;
    for (const auto& each : cuisine::test::fuzz_targets()) {
      if (name != nullptr && each.name == name) return each;
      names += " " + each.name;
    }
    fmt::print(stderr, "the fuzz targets are{}\n", names);
    std::exit(2);
  }();
  return target;
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's names.
extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
  const char* corpus = std::getenv("CUISINE_FUZZ_CORPUS");
  int number = 0;
  for (const std::string& seed : chosen_target().seeds()) {
    if (corpus != nullptr)
      std::ofstream(fmt::format("{}/seed-{}", corpus, ++number), std::ios::binary) << seed;
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  chosen_target().run({reinterpret_cast<const char*>(data), size});
  return 0;
}
// NOLINTEND(readability-identifier-naming)
