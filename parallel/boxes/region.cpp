#include "parallel/boxes/region.hpp"

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <numeric>

namespace prismfft::parallel::boxes {
namespace {

Region zeroed_if_empty(Region region) {
  if (std::ranges::any_of(region, [](Interval along) { return along.end <= along.begin; })) {
    std::ranges::fill(region, Interval{});
  }
  return region;
}

}  // namespace

Region whole_region(const Lengths& shape) {
  Region region;
  for (const std::size_t length : shape) region.push_back({0, length});
  return region;
}

Region region_of(const Box& box) {
  Region region;
  for (std::size_t i = 0; i < box.shape.size(); ++i) {
    region.push_back({box.start[i], box.start[i] + box.shape[i]});
  }
  return zeroed_if_empty(std::move(region));
}

Box box_of(const Region& region) {
  Box box{.shape = lengths_of(region)};
  for (const Interval along : region) box.start.push_back(along.begin);
  box.strides = dense_strides(box.shape, row_major_order(region.size()));
  return box;
}

Lengths lengths_of(const Region& region) {
  Lengths lengths;
  for (const Interval along : region) lengths.push_back(along.size());
  return lengths;
}

std::size_t volume(const Region& region) {
  std::size_t points = 1;
  for (const Interval along : region) points *= along.size();
  return points;
}

std::size_t shared_volume(const Region& a, const Region& b) {
  std::size_t points = 1;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const std::size_t begin = std::max(a[i].begin, b[i].begin);
    const std::size_t end = std::min(a[i].end, b[i].end);
    if (end <= begin) return 0;
    points *= end - begin;
  }
  return points;
}

Region intersection(const Region& a, const Region& b) {
  Region shared(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    shared[i] = {std::max(a[i].begin, b[i].begin), std::min(a[i].end, b[i].end)};
  }
  return zeroed_if_empty(std::move(shared));
}

Region part_of(Region region, std::size_t dimension, std::size_t index, std::size_t parts) {
  const Interval along = region[dimension];
  const auto cut = [&](std::size_t i) {
    return along.begin + along.size() / parts * i + std::min(i, along.size() % parts);
  };
  region[dimension] = {cut(index), cut(index + 1)};
  return zeroed_if_empty(std::move(region));
}

std::size_t fullest_rank(const Tiling& tiling) {
  return std::ranges::max_element(tiling, {}, volume) - tiling.begin();
}

bool is_whole(const Tiling& tiling, std::size_t dimension, std::size_t length) {
  return std::ranges::all_of(tiling, [&](const Region& region) {
    return region[dimension].size() == length || region[dimension].size() == 0;
  });
}

Order row_major_order(std::size_t dimensions) {
  Order order(dimensions);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

Order order_of(const Strides& strides) {
  Order order = row_major_order(strides.size());
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
    return std::abs(static_cast<double>(strides[i]));
  });
  return order;
}

Strides dense_strides(const Lengths& shape, const Order& order) {
  Strides strides(shape.size());
  std::size_t stride = 1;
  for (std::size_t i = order.size(); i-- > 0;) {
    strides[order[i]] = static_cast<std::ptrdiff_t>(stride);
    stride *= std::max<std::size_t>(shape[order[i]], 1);
  }
  return strides;
}

}  // namespace prismfft::parallel::boxes
