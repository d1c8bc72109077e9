// How much of the work each rank should have.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "parallel/boxes/region.hpp"

namespace prismfft::parallel::boxes {

/// For each rank, and not all 0. Only the ratios matter. They are whole numbers, so that all ranks
/// cut an array at the same places.
using Shares = std::vector<std::size_t>;

/// Throws std::invalid_argument, naming the rank, for a speed that is negative or not finite, and
/// if all are 0.
Shares shares_by_speed(std::span<const double> speeds);
/// The elements that each rank holds on the sides that are given; equal shares if neither is.
Shares shares_held(std::size_t ranks, const Tiling* signal, const Tiling* spectrum);

std::size_t working_ranks(const Shares& shares);

/// Part i of `length` indices is from result[i] up to result[i + 1].
Lengths cuts_by_share(std::size_t length, std::span<const std::size_t> shares);

/// The time of the rank that ends last, as the elements that a rank of the mean share does in it.
double heaviest_load(const Tiling& tiling, const Shares& shares);

}  // namespace prismfft::parallel::boxes
