#include "core/simulator/mixture.hpp"

#include <algorithm>

namespace cuisine {

void Mixture::add(const Product& product, Milligrams mass_mg, double added_at_c) {
  add(Part{product.id, mass_mg, product.density}, added_at_c);
  recount();
}

void Mixture::add(const Part& part, double added_at_c) {
  if (part.mass_mg <= 0) return;
  const auto found = std::ranges::find(parts_, part.product, &Part::product);
  if (found == parts_.end()) {
    parts_.push_back(part);
  } else {
    found->mass_mg += part.mass_mg;
  }
  mass_mg_ += part.mass_mg;
  if (added_at_c == temperature_c) return;
  temperature_c += (added_at_c - temperature_c) * static_cast<double>(part.mass_mg) /
                   static_cast<double>(mass_mg_);
}

Milligrams Mixture::pour(Mixture& into, Milligrams mass_mg) {
  const Milligrams poured = std::min(mass_mg, mass_mg_);
  if (poured <= 0) return 0;
  // Once for all the parts.
  into.temperature_c += (temperature_c - into.temperature_c) * static_cast<double>(poured) /
                        static_cast<double>(into.mass_mg_ + poured);
  Milligrams to_take = poured;
  Milligrams unvisited = mass_mg_;
  for (Part& part : parts_) {
    const auto fair = to_take == unvisited
                          ? part.mass_mg
                          : static_cast<Milligrams>(static_cast<double>(to_take) *
                                                    static_cast<double>(part.mass_mg) /
                                                    static_cast<double>(unvisited));
    unvisited -= part.mass_mg;
    // Whatever rounding did, the later parts must be able to make up the rest.
    const Milligrams share = std::clamp(fair, std::max<Milligrams>(to_take - unvisited, 0),
                                        std::min(part.mass_mg, to_take));
    into.add(Part{part.product, share, part.density}, into.temperature_c);
    part.mass_mg -= share;
    to_take -= share;
  }
  std::erase_if(parts_, [](const Part& part) { return part.mass_mg == 0; });
  recount();
  into.recount();
  return poured;
}

void Mixture::add_copy(const Mixture& other) {
  for (const Part& part : other.parts_) add(part, other.temperature_c);
  recount();
}

void Mixture::clear() {
  parts_.clear();
  recount();
}

Milligrams Mixture::mass_mg(ProductId product) const {
  const auto found = std::ranges::find(parts_, product, &Part::product);
  return found == parts_.end() ? 0 : found->mass_mg;
}

void Mixture::recount() {
  mass_mg_ = 0;
  volume_l_ = 0;
  for (const Part& part : parts_) {
    mass_mg_ += part.mass_mg;
    volume_l_ += static_cast<double>(part.mass_mg) / part.density;
  }
  volume_l_ /= 1e6;
}

}  // namespace cuisine
