#include "tests/fuzz/targets.hpp"

namespace cuisine::test {

const std::vector<FuzzTarget>& fuzz_targets() {
  static const std::vector<FuzzTarget> all = [] {
    std::vector<FuzzTarget> found;
    for (const auto& group : {wire_targets(), text_targets()})
      found.insert(found.end(), group.begin(), group.end());
    return found;
  }();
  return all;
}

}  // namespace cuisine::test
