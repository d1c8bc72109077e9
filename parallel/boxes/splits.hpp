// Ways to share an array among ranks so that some of its axes are whole on each.
#pragma once

#include <bitset>
#include <cstddef>
#include <optional>

#include "parallel/boxes/shares.hpp"

namespace prismfft::parallel::boxes {

/// By dimension, of which a problem has 64 at most.
using AxisSet = std::bitset<64>;

/// A grid of ranks over up to three of the dimensions that are not in `whole`, cut by their shares.
/// Ranks that it has no use for hold nothing.
Tiling grid_split(const Lengths& shape, AxisSet whole, const Shares& shares);

/// The ranks that share the lines along `axis` cut their part along `across` instead, so data moves
/// only within such groups. There is none unless the boxes line up along `axis`.
std::optional<Tiling> turned_split(const Tiling& tiling, const Lengths& shape, std::size_t axis,
                                   std::size_t across, const Shares& shares);

}  // namespace prismfft::parallel::boxes
