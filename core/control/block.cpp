#include "core/control/block.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/errors.hpp"
#include "core/base/text.hpp"
#include "core/io/parameters.hpp"

namespace cuisine {

const std::vector<BlockType>& block_types() {
  static const std::vector<BlockType> all = [] {
    std::vector<BlockType> types;
    for (const auto& group :
         {arithmetic_blocks(), corrector_blocks(), shaping_blocks(), signal_blocks()})
      types.insert(types.end(), group.begin(), group.end());
    return types;
  }();
  return all;
}

const BlockType& block_type(std::string_view name) {
  std::vector<std::string> names;
  for (const BlockType& type : block_types()) {
    if (type.name == name) return type;
    names.emplace_back(type.name);
  }
  throw Refusal(fmt::format("THERE IS NO BLOCK {}{}", name, upper(suggestion(name, names))));
}

void check_parameters(const BlockType& type, const std::vector<double>& values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    const BlockType::Parameter& form = type.parameters[i];
    if (values[i] >= form.least && values[i] <= form.most &&
        (!form.whole || values[i] == std::round(values[i])))
      continue;
    throw Refusal(fmt::format("{} OF {} IS {}{} TO {}", form.name, type.name,
                              form.whole ? "A WHOLE NUMBER, " : "", print_parameter(form.least),
                              print_parameter(form.most)));
  }
  if (type.check != nullptr) type.check(values);
}

void check_limits(const std::vector<double>& p) {
  if (p[p.size() - 2] >= p.back()) throw Refusal("LOW MUST BE BELOW HIGH");
}

double limited(double value, const std::vector<double>& p) {
  return std::clamp(value, p[p.size() - 2], p.back());
}

}  // namespace cuisine
