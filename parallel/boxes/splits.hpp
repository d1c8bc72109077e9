// Ways to share an array among ranks so that some of its axes are whole on each.
#pragma once

#include <bitset>
#include <cstddef>
#include <optional>

#include "parallel/boxes/region.hpp"

namespace prismfft::parallel::boxes {

/// By dimension, of which a problem has 64 at most.
using AxisSet = std::bitset<64>;

/// An even grid of ranks over up to three of the dimensions that are not in `whole`. Ranks that it
/// has no use for hold nothing.
Tiling grid_split(const Lengths& shape, AxisSet whole, std::size_t ranks);

/// The ranks that share the lines along `axis` cut their part along `across` instead, so data moves
/// only within such groups. There is none unless the boxes line up along `axis`.
std::optional<Tiling> turned_split(const Tiling& tiling, const Lengths& shape, std::size_t axis,
                                   std::size_t across);

}  // namespace prismfft::parallel::boxes
