// The tilings that the data passes through, and the axes that are transformed in each.
#pragma once

#include <cstddef>
#include <vector>

#include "parallel/boxes/whole_problem.hpp"

namespace prismfft::parallel::boxes {

/// Local transforms of axes that are whole on every rank. The two tilings differ only in the length
/// of a halved axis.
struct Stage {
  AxisSet axes;
  Tiling before;
  Tiling after;
};

/// From the signal to the spectrum, with a reshape wherever one tiling is not the next.
using Route = std::vector<Stage>;

/// The route that should be quickest, if the ranks' speeds are as their shares. A side that is null
/// is free: it is where the route starts or ends. A rank with a box has a share. Every rank finds
/// the same route, and none compares all pairs of ranks.
Route find_route(const WholeProblem& whole, const Shares& shares, const Tiling* signal,
                 const Tiling* spectrum);

}  // namespace prismfft::parallel::boxes
