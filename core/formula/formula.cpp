#include "core/formula/formula.hpp"

namespace cuisine {

Formula Formula::scaled(int percent, const std::function<bool(ProductId)>& by_curve) const {
  Formula result = *this;
  for (Step& step : result.steps_) {
    if (!step.moves_product() || !step.figure) continue;
    if (step.kind != Step::Kind::dose && by_curve(step.product)) continue;
    step.figure = (*step.figure * percent + 50) / 100;
  }
  return result;
}

}  // namespace cuisine
