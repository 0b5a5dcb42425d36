#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace cuisine::test {

/// A reader, and sound inputs to start from. `run` returns for any input that the reader takes or
/// refuses in the proper way, and throws or crashes otherwise.
struct FuzzTarget {
  std::string name;
  std::function<void(std::string_view input)> run;
  std::function<std::vector<std::string>()> seeds;
};

const std::vector<FuzzTarget>& fuzz_targets();

// The groups of that list.
std::vector<FuzzTarget> wire_targets();
std::vector<FuzzTarget> text_targets();

}  // namespace cuisine::test
