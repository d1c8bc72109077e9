// One direction of a route on one rank: the arrays between its steps, and the memory of each.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "parallel/boxes/route.hpp"

namespace prismfft::parallel::boxes {

enum class Memory { input, output, first_scratch, second_scratch };

/// The data as a step leaves it.
struct Placement {
  const Tiling* tiling;
  std::size_t parts;  ///< of an element: 1 if it is real, 2 if complex
  AxisSet axes;       ///< that the step transforms; none for a reshape
  Memory memory = Memory::input;
  Strides strides{};
};

struct Schedule {
  /// It points into the route and the tilings. Scratch arrays are dense, in `order`.
  Schedule(const WholeProblem& whole, const Route& route, bool backwards, std::size_t rank,
           const TiledArray& in, const TiledArray& out, const Order& order);

  bool inverse;
  std::vector<Placement> placements;  ///< the input, and then one for each step
  std::array<std::size_t, 2> scratch_scalars{};
};

}  // namespace prismfft::parallel::boxes
