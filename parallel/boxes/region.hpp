// The geometry of boxes: which indices a rank holds, and where they lie in its memory.
#pragma once

#include <cstddef>
#include <vector>

#include "prismfft/distributed.hpp"

namespace prismfft::parallel::boxes {

using Lengths = std::vector<std::size_t>;
using Strides = std::vector<std::ptrdiff_t>;
/// The dimensions, from the one with the widest stride to the one with the narrowest.
using Order = std::vector<std::size_t>;

struct Interval {
  std::size_t begin = 0;
  std::size_t end = 0;

  std::size_t size() const { return end - begin; }
  bool operator==(const Interval&) const = default;
  bool operator<(const Interval& other) const {
    return begin != other.begin ? begin < other.begin : end < other.end;
  }
};

/// An interval for each dimension. All are {0, 0} in an empty one, so that empty ones are equal.
using Region = std::vector<Interval>;
/// A region for each rank.
using Tiling = std::vector<Region>;

/// A tiling, and the strides of this rank's part in elements.
struct TiledArray {
  const Tiling& tiling;
  const Strides& strides;
};

Region whole_region(const Lengths& shape);
Region region_of(const Box& box);
/// Row-major.
Box box_of(const Region& region);
Lengths lengths_of(const Region& region);

std::size_t volume(const Region& region);
std::size_t shared_volume(const Region& a, const Region& b);
Region intersection(const Region& a, const Region& b);
/// Part `index` of `parts` nearly equal ones along a dimension.
Region part_of(Region region, std::size_t dimension, std::size_t index, std::size_t parts);

/// The lowest rank that holds the most.
std::size_t fullest_rank(const Tiling& tiling);
/// Whether every rank that holds anything holds all `length` indices of the dimension.
bool is_whole(const Tiling& tiling, std::size_t dimension, std::size_t length);

Order row_major_order(std::size_t dimensions);
Order order_of(const Strides& strides);
Strides dense_strides(const Lengths& shape, const Order& order);

}  // namespace prismfft::parallel::boxes
