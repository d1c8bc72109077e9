// Rank 0 directs a sweep, and sends orders only to the ranks that a case uses. The others sleep.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "harness/measure/case_runner.hpp"

namespace prismfft::harness {

/// Rank 0's handle on every rank's CaseRunner, with the same calls.
class Dispatcher {
 public:
  Dispatcher(MPI_Comm comm, std::span<const Peer> peers) : comm_(comm), runner_(comm, peers) {}
  /// Lets follow_orders() return on the other ranks.
  ~Dispatcher();
  Dispatcher(const Dispatcher&) = delete;
  Dispatcher& operator=(const Dispatcher&) = delete;

  Prepared prepare(std::size_t slot, const Trial& trial);
  std::vector<RankFigures> sample(std::size_t slot, std::int64_t warm_up, std::int64_t calls);
  void count_events(std::size_t slot, std::int64_t calls, Result& result);
  void count_integers(std::size_t slot, Result& result) { runner_.count_integers(slot, result); }
  void clear();

 private:
  MPI_Comm comm_;
  CaseRunner runner_;
  std::vector<int> formed_groups_;
  std::map<std::size_t, int> ranks_of_slot_;
};

/// What every rank but 0 does while a Dispatcher exists there.
void follow_orders(MPI_Comm comm, std::span<const Peer> peers);

}  // namespace prismfft::harness
