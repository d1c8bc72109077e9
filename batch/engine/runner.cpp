#include "batch/engine/runner.hpp"

#include <fmt/core.h>

#include <optional>
#include <stdexcept>
#include <utility>

#include "batch/engine/coordinator.hpp"
#include "batch/engine/worker.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/communicator.hpp"

namespace prismfft::batch {

BatchResults::BatchResults(std::shared_ptr<const Journal> journal, BatchProgress totals)
    : journal_(std::move(journal)), totals_(std::move(totals)) {}

void BatchResults::for_each(const std::function<void(const support::Record&)>& visit) const {
  if (journal_) journal_->for_each(visit);
}

BatchResults run_batch(MPI_Comm comm, const BatchJob& job, const std::vector<std::string>& paths,
                       const BatchOptions& options) {
  const parallel::Communicator own = parallel::Communicator::duplicate(comm);
  parallel::require_same(own.get(), "the analysis", job.name + " " + job.settings);
  std::optional<AnalysisPool> pool;
  std::optional<BatchCoordinator> coordinator;
  parallel::agree(own.get(), [&] {
    if (options.threads < 1) {
      throw std::invalid_argument(
          fmt::format("a batch needs at least 1 thread, not {}", options.threads));
    }
    const auto rank = static_cast<std::size_t>(parallel::rank_in(own.get()));
    pool.emplace(job, options.threads, rank < options.slowdown.size() ? options.slowdown[rank] : 1);
    if (rank == 0) coordinator.emplace(own.get(), job, paths, options);
  });

  BatchResults results;
  parallel::agree(own.get(), [&] {
    if (coordinator) {
      results = coordinator->run(*pool);
    } else {
      serve_batch(own.get(), *pool);
    }
  });
  return results;
}

}  // namespace prismfft::batch
