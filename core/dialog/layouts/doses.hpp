#pragma once

#include "core/dialog/view.hpp"
#include "core/kitchen/kitchen.hpp"

namespace cuisine {

/// Each product of a chain: its tuning, and a strip of its errors in the recent batches.
Page dose_overview(const Kitchen& kitchen, const ChainEquipment& equipment);

/// One product's errors, batch by batch, against its tolerance.
Page dose_plot(const Kitchen& kitchen, int chain, const FeedLink& feed);

}  // namespace cuisine
