// The ranks and threads that run one plan.
#pragma once

#include <mpi.h>

#include <cstddef>
#include <memory>
#include <span>
#include <string>

#include "fft/plan/limits.hpp"
#include "fft/plan/team.hpp"
#include "parallel/runtime/communicator.hpp"
#include "parallel/runtime/ledger.hpp"
#include "parallel/runtime/messages.hpp"

namespace prismfft::parallel {

class Crew {
 public:
  /// Collective. Its messages travel on a copy of `comm`.
  Crew(MPI_Comm comm, int threads, const Ledger& ledger);

  MPI_Comm comm() const { return comm_.get(); }
  int rank() const { return rank_; }
  int ranks() const { return ranks_; }
  int threads() const { return threads_; }
  /// This rank's threads, or null for one.
  detail::Team* team() const { return team_.get(); }
  Ledger& ledger() { return ledger_; }

  void send(Transfers& transfers, const void* data, std::size_t bytes, int to, int tag) {
    transfers.send(data, bytes, to, tag);
    ledger_.count_sent(bytes);
  }
  void wait(Transfers& transfers);

  /// Collective. Throws std::length_error on every rank if the `bytes` of a rank, or of all the
  /// ranks of a node, are past its memory.
  void require_memory(double bytes, const std::string& what) const;

 private:
  Communicator comm_;
  int rank_;
  int ranks_;
  int threads_;
  std::unique_ptr<detail::Team> team_;
  Ledger ledger_;
};

/// Throws std::length_error if the ranks of a node that draw on `pool` need more than it has. Each
/// gives its need in bytes, and the control group that caps it.
void require_room_in_pool(const detail::MemoryPool& pool, std::span<const double> needs,
                          std::span<const std::string> groups, const std::string& what);

}  // namespace prismfft::parallel
