// A batch as rank 0 sees it: it hands out files, analyses its share and keeps the results.
#pragma once

#include <mpi.h>

#include <memory>
#include <string>
#include <vector>

#include "batch/engine/journal.hpp"
#include "batch/engine/listing.hpp"
#include "batch/engine/protocol.hpp"
#include "batch/engine/runner.hpp"
#include "batch/engine/schedule.hpp"

namespace prismfft::batch {

class BatchCoordinator {
 public:
  /// Lists the files and opens the journal. It sends nothing yet.
  BatchCoordinator(MPI_Comm comm, const BatchJob& job, const std::vector<std::string>& paths,
                   const BatchOptions& options);

  /// Even when it throws, the other ranks have left serve_batch() afterwards.
  BatchResults run(AnalysisPool& pool);

 private:
  void warn(const std::string& warning) const;
  std::vector<BatchSchedule::Item> unfinished_files();
  void hand_out(BatchSchedule& schedule, AnalysisPool& pool);
  void work_through(AnalysisPool& pool);
  void keep(BatchOutcome outcome);
  /// Returns the bytes of the piece.
  std::size_t send_piece(int rank, WireReader& request);
  void dismiss_workers();

  MPI_Comm comm_;
  int ranks_;
  const BatchOptions& options_;
  Listing listing_;
  std::shared_ptr<Journal> journal_;
  Outbox outbox_;
  int serving_;  ///< the other ranks that have not yet stopped
  BatchProgress progress_;
};

}  // namespace prismfft::batch
