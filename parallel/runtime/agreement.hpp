// Ranks fail together or not at all, and sleep through long waits. Every function that takes a
// communicator is collective, and with MPI_COMM_NULL works alone without MPI.
#pragma once

#include <mpi.h>

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace prismfft::parallel {

/// A std::bad_alloc that the ranks have agreed on. It does not say what the memory was for.
struct OutOfMemory : std::length_error {
  using std::length_error::length_error;
};

/// Runs `step`, which must make no collective call. If it throws on any rank, every rank throws
/// the lowest such rank's message, as std::invalid_argument, std::length_error or OutOfMemory if it
/// was one and as std::runtime_error if not. The message names the rank unless that is 0.
void agree(MPI_Comm comm, const std::function<void()>& step);

/// The lowest rank whose `condition` holds, or the number of ranks if there is none.
int first_rank_where(MPI_Comm comm, bool condition);

/// Throws std::invalid_argument on every rank, with two of the values, unless all give the same.
void require_same(MPI_Comm comm, std::string_view what, const std::string& value);

/// Returns once `done` does, polling briefly at first and then sleeping up to 1 ms at a time.
void sleep_until(const std::function<bool()>& done);

/// MPI_Wait and MPI_Barrier that leave the core to others.
void wait_sleeping(MPI_Request& request);
void barrier_sleeping(MPI_Comm comm);

}  // namespace prismfft::parallel
