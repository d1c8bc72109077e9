#include "batch/engine/coordinator.hpp"

#include <fcntl.h>

#include <algorithm>
#include <filesystem>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/communicator.hpp"
#include "parallel/runtime/messages.hpp"
#include "support/output_file.hpp"

namespace prismfft::batch {
namespace {

// A long message moves only while MPI is being called.
constexpr std::chrono::microseconds kPollWhileSending{200};
constexpr std::chrono::microseconds kPollWhenAlone{1'000'000};

}  // namespace

BatchCoordinator::BatchCoordinator(MPI_Comm comm, const BatchJob& job,
                                   const std::vector<std::string>& paths,
                                   const BatchOptions& options)
    : comm_(comm),
      ranks_(parallel::size_of(comm)),
      options_(options),
      listing_(paths, job.extensions, options.made,
               [this](const std::string& warning) { warn(warning); }),
      outbox_(comm),
      serving_(ranks_ - 1),
      progress_{.files = listing_.files().size(), .shares = std::vector<BatchShare>(ranks_)} {
  if (!std::ranges::all_of(options.outputs, support::is_stream)) listing_.require_readable_file();
  for (const std::string& output : options.outputs) listing_.refuse_as_output(output);
  listing_.refuse_as_output(options.journal);
  journal_ = std::make_shared<Journal>(options.journal, job, progress_.files);
  if (!options.resume) {
    journal_->restart();
  } else if (const auto loss = journal_->resume(listing_.files())) {
    warn(*loss);
  }
}

BatchResults BatchCoordinator::run(AnalysisPool& pool) {
  try {
    work_through(pool);
  } catch (...) {
    dismiss_workers();
    throw;
  }
  dismiss_workers();
  return {journal_, progress_};
}

void BatchCoordinator::warn(const std::string& warning) const {
  if (options_.on_warning) options_.on_warning(warning);
}

std::vector<BatchSchedule::Item> BatchCoordinator::unfinished_files() {
  const auto& files = listing_.files();
  for (std::size_t i = 0; i < files.size(); ++i) progress_.reused += journal_->has(i) ? 1 : 0;
  progress_.done = progress_.reused;
  if (options_.on_progress) options_.on_progress(progress_);
  std::vector<BatchSchedule::Item> items;
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (!files[i].error.empty()) keep(failed_outcome(i, files[i].error));
    if (!journal_->has(i)) items.push_back({i, static_cast<double>(files[i].stamp.bytes)});
  }
  // Dealt out from the largest down, the ranks' shares are of nearly one size.
  if (options_.distribution == Distribution::cyclic) {
    std::ranges::stable_sort(items, std::greater(), &BatchSchedule::Item::bytes);
  }
  return items;
}

// One file to each rank in turn, so that a few files are spread over all of them.
void BatchCoordinator::hand_out(BatchSchedule& schedule, AnalysisPool& pool) {
  for (bool any = true; std::exchange(any, false);) {
    for (int rank = 0; rank < ranks_; ++rank) {
      const auto index = schedule.next_for(rank);
      if (!index) continue;
      any = true;
      const ListedFile& file = listing_.files()[*index];
      const std::string full_name = std::filesystem::absolute(file.name).lexically_normal();
      if (rank == 0) {
        pool.submit({*index, {file.name, file.relative_name, file.name, full_name}});
        continue;
      }
      WireWriter order;
      order.number(*index).text(file.name).text(file.relative_name);
      order.number(file.stamp.bytes).number(file.stamp.modified).text(full_name);
      progress_.shares[0].bytes_sent += order.size();
      outbox_.send(order.take(), rank, kOrderTag);
    }
  }
}

void BatchCoordinator::work_through(AnalysisPool& pool) {
  BatchSchedule schedule(make_strategy(options_.distribution, options_.strategy_options),
                         unfinished_files(), ranks_, options_.threads);
  const auto finish = [&](int rank, BatchOutcome outcome) {
    if (outcome.partial) return journal_->add_part(outcome.index, outcome.records);
    const std::size_t bytes = listing_.files()[outcome.index].stamp.bytes;
    BatchShare& share = progress_.shares[rank];
    ++share.files;
    share.file_bytes += bytes;
    share.busy_seconds += outcome.seconds / options_.threads;
    schedule.finished(rank, static_cast<double>(bytes), outcome.seconds);
    hand_out(schedule, pool);
    keep(std::move(outcome));
  };
  hand_out(schedule, pool);
  while (!schedule.done()) {
    const auto start = std::chrono::steady_clock::now();
    const bool sending = !outbox_.test();
    // A rank that has asked for a file's bytes cannot wait long.
    const bool relaxed = pool.has_backlog() && progress_.transferred == 0;
    auto patience = sending ? kPollWhileSending : batch_poll_interval(relaxed);
    if (ranks_ == 1) {
      patience = kPollWhenAlone;
    } else if (const auto rank = waiting_sender(comm_, kReportTag)) {
      patience = {};
      const std::string report = parallel::receive_bytes(comm_, *rank, kReportTag);
      progress_.shares[*rank].bytes_sent += report.size();
      WireReader in(report);
      const std::uint64_t kind = in.number();
      if (kind == kStoppedReport) {
        --serving_;
        return;  // that rank has failed, and run_batch() throws its reason
      }
      if (kind == kOutcomeReport) {
        finish(*rank, read_outcome(in));
      } else {
        schedule.sent(static_cast<double>(send_piece(*rank, in)), 0);
      }
    }
    for (BatchOutcome& outcome : pool.collect(patience)) finish(0, std::move(outcome));
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    if (sending) schedule.sent(0, taken.count());
  }
}

void BatchCoordinator::keep(BatchOutcome outcome) {
  std::vector<std::string> written;
  try {
    for (const Attachment& attachment : outcome.attachments) {
      listing_.refuse_as_output(attachment.path);
      const auto folder = std::filesystem::path(attachment.path).parent_path();
      if (!folder.empty()) std::filesystem::create_directories(folder);
      support::write_whole_file(attachment.path, attachment.bytes);
      written.push_back(attachment.path);
    }
  } catch (const std::exception& error) {
    outcome = failed_outcome(outcome.index, error.what());
  }
  const ListedFile& file = listing_.files()[outcome.index];
  journal_->add(outcome.index, file, outcome.failed, written, outcome.records);
  ++progress_.done;
  for (const std::string& warning : outcome.warnings) warn(file.name + ": " + warning);
  if (outcome.failed) {
    ++progress_.failed;
    warn(file.name + ": " + std::get<std::string>(WireReader(outcome.records).record()[0].value));
  }
  if (options_.on_progress) options_.on_progress(progress_);
}

std::size_t BatchCoordinator::send_piece(int rank, WireReader& request) {
  const ListedFile& file = listing_.files().at(request.number());
  const std::uint64_t offset = request.number();
  std::string error;
  std::string piece;
  try {
    piece = OpenFile(file.name, O_RDONLY).read(offset, kFilePieceBytes);
  } catch (const std::system_error& failure) {
    error = "cannot be opened: " + failure.code().message();
  }
  if (offset == 0) ++progress_.transferred;
  progress_.shares[0].bytes_sent += piece.size();
  outbox_.send(WireWriter().text(error).text(piece).take(), rank, kPieceTag);
  return piece.size();
}

void BatchCoordinator::dismiss_workers() {
  for (int rank = 1; rank < ranks_; ++rank) outbox_.send({}, rank, kOrderTag);
  while (serving_ > 0) {
    int rank = 0;
    const std::string report = parallel::receive_bytes(comm_, MPI_ANY_SOURCE, kReportTag, &rank);
    const std::uint64_t kind = WireReader(report).number();
    if (kind == kStoppedReport) --serving_;
    if (kind == kFetchReport) outbox_.send(WireWriter().text("stopped").take(), rank, kPieceTag);
  }
  parallel::sleep_until([&] { return outbox_.test(); });
}

}  // namespace prismfft::batch
