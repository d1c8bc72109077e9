// Spreads the files of a batch over ranks and threads. The results are the same, and in path
// order, however they were spread.
#pragma once

#include <mpi.h>

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "batch/engine/job.hpp"
#include "batch/engine/made_files.hpp"
#include "prismfft/distribution.hpp"

namespace prismfft::batch {

/// What one rank has analysed.
struct BatchShare {
  std::size_t files = 0;
  std::size_t file_bytes = 0;
  double busy_seconds = 0;     ///< the mean over its threads
  std::size_t bytes_sent = 0;  ///< results, or from rank 0 tasks and files
};

struct BatchProgress {
  std::size_t files = 0;
  std::size_t done = 0;  ///< with the failed and the reused
  std::size_t failed = 0;
  std::size_t reused = 0;            ///< taken from the journal of an earlier run
  std::size_t transferred = 0;       ///< sent to a rank that could not see them
  std::vector<BatchShare> shares{};  ///< by rank
};

struct BatchOptions {
  int threads = 1;  ///< on each rank
  Distribution distribution = Distribution::dynamic;
  /// The file that keeps each result as it arrives. Empty is a temporary one.
  std::string journal{};
  bool resume = false;
  /// The files that the caller will write, and the job's attachments. The batch is refused before
  /// any work if one of them is an input.
  std::vector<std::string> outputs{};
  std::vector<MadeFiles> made{};
  /// These two are called on rank 0.
  std::function<void(const BatchProgress&)> on_progress{};
  std::function<void(const std::string&)> on_warning{};
  StrategyOptions strategy_options{};
  /// To stand in for an uneven cluster, rank r is slowdown[r] times slower (1 if not listed).
  std::vector<double> slowdown{};
};

class Journal;

/// The records stay on disk and are read back a file at a time. Empty on all ranks but 0.
class BatchResults {
 public:
  BatchResults() = default;
  BatchResults(std::shared_ptr<const Journal> journal, BatchProgress totals);

  const BatchProgress& totals() const { return totals_; }
  /// Visits every record in path order. A failed file has one, with `file` and `error`.
  void for_each(const std::function<void(const support::Record&)>& visit) const;

 private:
  std::shared_ptr<const Journal> journal_;
  BatchProgress totals_;
};

/// Collective over `comm`; MPI_COMM_NULL runs in this process without MPI. `paths` are files and
/// folders as rank 0 sees them. What stops the whole batch is thrown on every rank.
BatchResults run_batch(MPI_Comm comm, const BatchJob& job, const std::vector<std::string>& paths,
                       const BatchOptions& options = {});

}  // namespace prismfft::batch
