#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "batch/engine/runner.hpp"
#include "batch/jobs/analyses.hpp"
#include "harness/measure/candidate.hpp"
#include "harness/store/run.hpp"
#include "harness/timing/stopwatch.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/communicator.hpp"
#include "parallel/runtime/messages.hpp"

namespace prismfft::harness {
namespace {

std::string first_batch_failure(const batch::BatchResults& results) {
  std::string failure;
  results.for_each([&](const support::Record& record) {
    const std::string error = field_text(record, "error");
    if (failure.empty() && !error.empty()) failure = field_text(record, "file") + ": " + error;
  });
  return failure;
}

/// One call is a whole pass: listing the files, reading and analysing them, and keeping the
/// records.
class BatchCandidate final : public Candidate {
 public:
  explicit BatchCandidate(const Setup& setup)
      : comm_(setup.comm),
        job_(batch::make_batch_job(setup.trial.what.analysis, setup.trial.what.method)),
        paths_{setup.trial.input_path},
        options_{.threads = setup.trial.what.threads,
                 .distribution = setup.trial.what.distribution.value_or(Distribution::dynamic)} {
    options_.strategy_options = setup.trial.strategy;
    options_.slowdown = setup.trial.what.slowdowns;
  }

  void run() override {
    const Stopwatch watch;
    const batch::BatchResults results = batch::run_batch(comm_, job_, paths_, options_);
    const batch::BatchProgress& totals = results.totals();
    note_shares(totals, watch.seconds());
    // A file that fails does so early, and would flatter the time.
    parallel::agree(comm_, [&] {
      if (totals.failed == 0) return;
      throw std::runtime_error(fmt::format("{} of {} files failed; the first is {}", totals.failed,
                                           totals.files, first_batch_failure(results)));
    });
  }

  /// Of the last pass. Only rank 0 knows the shares, so this is collective.
  RankFigures take_activity() override {
    const std::string bytes = parallel::broadcast_bytes(
        comm_, {reinterpret_cast<const char*>(ranks_.data()), ranks_.size() * sizeof(RankFigures)});
    RankFigures mine;
    const std::size_t start = parallel::rank_in(comm_) * sizeof mine;
    if (start < bytes.size()) std::memcpy(static_cast<void*>(&mine), &bytes[start], sizeof mine);
    return mine;
  }

 private:
  // Messages overlap the analysis, so communication has no time of its own.
  void note_shares(const batch::BatchProgress& totals, double seconds) {
    double bytes = 0;
    for (const auto& share : totals.shares) bytes += static_cast<double>(share.file_bytes);
    facts_.files = totals.files;
    facts_.input_bytes = bytes;
    ranks_.clear();
    for (const auto& share : totals.shares) {
      ranks_.push_back({.share = static_cast<double>(share.file_bytes) / std::max(bytes, 1.0),
                        .compute_seconds = share.busy_seconds,
                        .waiting_seconds = std::max(0.0, seconds - share.busy_seconds),
                        .bytes_sent = share.bytes_sent});
    }
  }

  MPI_Comm comm_;
  batch::BatchJob job_;
  std::vector<std::string> paths_;
  batch::BatchOptions options_;
  std::vector<RankFigures> ranks_;
};

}  // namespace

std::unique_ptr<Candidate> make_batch_candidate(const Setup& setup) {
  return std::make_unique<BatchCandidate>(setup);
}

}  // namespace prismfft::harness
