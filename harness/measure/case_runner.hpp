// One rank's side of measuring: it holds the candidates of the present contest. Calls about a case
// are collective over that case's ranks alone, and rank 0 gets the answer.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "harness/measure/candidate.hpp"
#include "harness/measure/case_threads.hpp"
#include "harness/measure/checker.hpp"
#include "parallel/runtime/communicator.hpp"

namespace prismfft::harness {

struct Prepared {
  Result result;  ///< with all but its times; only one whose status is ok may be sampled
  double first_call_seconds = 0;
};

class CaseRunner {
 public:
  CaseRunner(MPI_Comm comm, std::span<const Peer> peers) : comm_(comm), peers_(peers) {}

  /// Makes ready for cases on the first `ranks` ranks. Collective over all ranks.
  void form_group(int ranks);

  /// Plans the case, and checks the answer and the memory of its first call.
  Prepared prepare(std::size_t slot, const Trial& trial);
  /// Each rank's figures for one call. If a call throws on one rank, this throws on all.
  std::vector<RankFigures> sample(std::size_t slot, std::int64_t warm_up, std::int64_t calls);
  /// Adds hardware counts for one call, summed over threads and ranks, to `result`.
  void count_events(std::size_t slot, std::int64_t calls, Result& result);
  /// Adds the integer operations of one call of a sequential case to `result`.
  void count_integers(std::size_t slot, Result& result);
  /// Ends the contest. Collective over every rank that took part.
  void clear();

 private:
  struct Entry {
    Trial trial;
    MPI_Comm comm = MPI_COMM_NULL;
    std::unique_ptr<CaseThreads> threads{};
    std::unique_ptr<Candidate> candidate{};

    /// Collective. Does `calls` of the candidate on its threads, and throws on all ranks or none.
    void run(const std::function<void()>& calls) const;
  };

  std::unique_ptr<Candidate> make_candidate(const Entry& entry);
  void plan_and_try(Entry& entry, Prepared& prepared);
  void judge(const Entry& entry, Prepared& prepared);

  MPI_Comm comm_;
  std::span<const Peer> peers_;
  std::map<int, parallel::Communicator> groups_;
  Buffers buffers_;
  Checker checker_;
  std::map<std::size_t, Entry> entries_;
};

}  // namespace prismfft::harness
