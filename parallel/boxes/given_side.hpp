// The boxes that the callers give for one side of a transform, checked and made known to all.
#pragma once

#include <mpi.h>

#include <string_view>

#include "parallel/boxes/region.hpp"

namespace prismfft::parallel::boxes {

struct GivenSide {
  Box own;  ///< with its strides filled in
  Tiling tiling;
  Order order;  ///< in the memory of the rank that holds the most
};

/// Collective. Throws std::invalid_argument on every rank, naming `side`, the ranks and the place,
/// unless the boxes hold each element of `shape` once.
GivenSide gather_side(MPI_Comm comm, std::string_view side, const Lengths& shape, const Box& own);

}  // namespace prismfft::parallel::boxes
