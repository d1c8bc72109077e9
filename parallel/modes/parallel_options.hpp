// What follows from ParallelOptions before any plan is made.
#pragma once

#include <mpi.h>

#include <memory>

#include "prismfft/parallel.hpp"

namespace prismfft::parallel {

/// Collective. Throws std::invalid_argument on every rank unless all have the same, valid options.
void require_valid_options(MPI_Comm comm, const ParallelOptions& parallel);

int working_ranks(MPI_Comm comm, const ParallelOptions& parallel);

std::shared_ptr<const Strategy> strategy_of(const ParallelOptions& parallel);

}  // namespace prismfft::parallel
