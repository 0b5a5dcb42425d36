#pragma once

#include <string>

#include "core/kitchen/kitchen.hpp"

namespace cuisine::synoptics {

/// The text of a picture of the chain, which `read_picture` accepts whatever the plant is like.
/// Its last row names what there was no room for.
std::string lay_out(const Kitchen& kitchen, int chain_number);

std::string title_of(const Chain& chain);

}  // namespace cuisine::synoptics
