// A batch as the ranks other than 0 see it.
#pragma once

#include <mpi.h>

#include "batch/engine/pool.hpp"

namespace prismfft::batch {

/// Analyses the files that rank 0 names, until it says to stop. If it throws, as for want of
/// memory, it has first told rank 0, which then ends the batch.
void serve_batch(MPI_Comm comm, AnalysisPool& pool);

}  // namespace prismfft::batch
