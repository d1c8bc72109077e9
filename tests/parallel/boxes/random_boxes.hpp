// Random tilings and layouts, and arrays with ghost cells that hold a part of a whole one.
#pragma once

#include <mpi.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <random>
#include <vector>

#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/communicator.hpp"
#include "prismfft/distributed.hpp"

namespace prismfft::box_tests {

using Sizes = std::vector<std::size_t>;
using Random = std::mt19937_64;

inline std::size_t below(Random& random, std::size_t limit) { return random() % limit; }

inline std::size_t product(const Sizes& shape) {
  return std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies());
}

/// Runs `body` on the first `count` ranks, while the others sleep.
inline void on_ranks(int count, const std::function<void(MPI_Comm, int)>& body) {
  const auto comm = parallel::Communicator::first_ranks(MPI_COMM_WORLD, count);
  if (comm.get() != MPI_COMM_NULL) body(comm.get(), parallel::rank_in(comm.get()));
  parallel::barrier_sleeping(MPI_COMM_WORLD);
}

/// A box for each rank, some of them empty. Half of the tilings are grids.
inline std::vector<Box> random_tiling(Random& random, const Sizes& shape, std::size_t ranks) {
  std::vector<Box> boxes{{Sizes(shape.size()), shape}};
  const bool grid = below(random, 2) == 0;
  for (int cut = 0; cut < (grid ? 4 : 14); ++cut) {
    const std::size_t axis = below(random, shape.size());
    const Box chosen = boxes[below(random, boxes.size())];
    const std::size_t at = chosen.start[axis] + below(random, chosen.shape[axis] + 1);
    std::vector<Box> finer;
    for (Box box : boxes) {
      const std::size_t end = box.start[axis] + box.shape[axis];
      if ((grid || box == chosen) && box.start[axis] < at && at < end) {
        finer.push_back(box);
        finer.back().shape[axis] = at - box.start[axis];
        box.start[axis] = at;
        box.shape[axis] = end - at;
      }
      finer.push_back(box);
    }
    if (finer.size() <= ranks) boxes = finer;
  }
  boxes.resize(ranks, {Sizes(shape.size()), Sizes(shape.size())});
  std::ranges::shuffle(boxes, random);
  return boxes;
}

/// Row-major, or in any order of axes; with ghost cells or without; and some axes reversed.
inline Box with_random_strides(Random& random, Box box) {
  Sizes order(box.shape.size());
  std::iota(order.rbegin(), order.rend(), 0);
  if (below(random, 2) == 0) std::ranges::shuffle(order, random);
  const bool ghosts = below(random, 2) == 0;
  const bool reversed = below(random, 4) == 0;
  box.strides.resize(order.size());
  std::ptrdiff_t stride = ghosts && below(random, 4) == 0 ? 2 : 1;
  for (const std::size_t axis : order) {
    box.strides[axis] = reversed && below(random, 2) == 0 ? -stride : stride;
    stride *= static_cast<std::ptrdiff_t>(box.shape[axis] + (ghosts ? below(random, 3) : 0));
  }
  return box;
}

/// A box of a row-major array of `shape`, whose elements have `parts` scalars.
struct BoxView {
  Box box;
  Sizes shape;
  std::ptrdiff_t parts;

  /// Visits each scalar, with its offset from the box's first one and its place in the whole.
  void for_each(const std::function<void(std::ptrdiff_t, std::size_t)>& visit) const {
    for (std::size_t element = 0; element < product(box.shape); ++element) {
      std::ptrdiff_t offset = 0;
      std::size_t place = 0;
      std::size_t rest = element;
      for (std::size_t i = 0; i < shape.size(); rest /= box.shape[i++]) {
        offset += static_cast<std::ptrdiff_t>(rest % box.shape[i]) * box.strides[i];
        place = place * shape[i] + box.start[i] + rest % box.shape[i];
      }
      for (std::ptrdiff_t part = 0; part < parts; ++part) {
        visit(offset * parts + part, place * parts + part);
      }
    }
  }
};

/// Room for either of two views from one origin. All but what is filled in is ghost cells.
template <typename T>
struct GhostedArray {
  static constexpr T kGhost = -12345;

  GhostedArray(const BoxView& first, const BoxView& second) {
    std::ptrdiff_t reach = 0;
    for (const BoxView* view : {&first, &second}) {
      view->for_each(
          [&](std::ptrdiff_t at, std::size_t) { reach = std::max(reach, std::abs(at)); });
    }
    scalars.assign(2 * (reach + 8), kGhost);
  }

  T* origin() { return scalars.data() + scalars.size() / 2; }

  void fill(const BoxView& view, const std::vector<T>& whole) {
    view.for_each([&](std::ptrdiff_t at, std::size_t place) { origin()[at] = whole[place]; });
  }

  /// Scalars that are further than `tolerance` from the whole array's.
  std::size_t errors(const BoxView& view, const std::vector<T>& whole, double tolerance) {
    std::size_t count = 0;
    view.for_each([&](std::ptrdiff_t at, std::size_t place) {
      count += std::abs(origin()[at] - whole[place]) <= tolerance ? 0 : 1;
    });
    return count;
  }

  /// Scalars outside the view that differ from those of `earlier`.
  std::size_t changes_outside(const BoxView& view, GhostedArray earlier) {
    view.for_each([&](std::ptrdiff_t at, std::size_t) { earlier.origin()[at] = origin()[at]; });
    return std::inner_product(scalars.begin(), scalars.end(), earlier.scalars.begin(),
                              std::size_t{0}, std::plus(), std::not_equal_to());
  }

  std::vector<T> scalars;
};

}  // namespace prismfft::box_tests
