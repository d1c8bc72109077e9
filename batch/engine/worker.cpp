#include "batch/engine/worker.hpp"

#include <unistd.h>

#include <stdexcept>
#include <utility>

#include "batch/engine/listing.hpp"
#include "batch/engine/protocol.hpp"
#include "parallel/runtime/messages.hpp"

namespace prismfft::batch {
namespace {

constexpr std::size_t kPieceHeadBytes = 16;

void report_outcome(MPI_Comm comm, const BatchOutcome& outcome) {
  WireWriter report;
  write_outcome(report.number(kOutcomeReport), outcome);
  parallel::send_bytes(comm, report.take(), 0, kReportTag);
}

// A piece at a time, so that a file of any length takes little memory at either end.
std::unique_ptr<OpenFile> fetch_copy(MPI_Comm comm, std::size_t index) {
  auto copy = std::make_unique<OpenFile>();
  for (std::uint64_t offset = 0;; offset += kFilePieceBytes) {
    // Once it is asked for, a piece has to be received.
    std::string reply;
    reply.reserve(kFilePieceBytes + kPieceHeadBytes);
    parallel::send_bytes(
        comm, WireWriter().number(kFetchReport).number(index).number(offset).take(), 0, kReportTag);
    reply = receive_parcel(comm, kPieceTag, std::move(reply));
    WireReader in(reply);
    if (const std::string error(in.text()); !error.empty()) throw std::runtime_error(error);
    const std::string_view piece = in.text();
    copy->write(offset, piece);
    if (piece.size() < kFilePieceBytes) return copy;
  }
}

void accept_order(MPI_Comm comm, AnalysisPool& pool, std::string_view order) {
  WireReader in(order);
  BatchTask task{in.number(), {std::string(in.text()), std::string(in.text()), {}}};
  const FileStamp stamp{in.number(), in.number()};
  task.input.full_name = in.text();
  task.input.path = task.input.name;
  if (stamp_of(task.input.name) != stamp || access(task.input.name.c_str(), R_OK) != 0) {
    try {
      task.copy = fetch_copy(comm, task.index);
    } catch (const std::runtime_error& error) {
      report_outcome(comm, failed_outcome(task.index, error.what()));
      return;
    }
    task.input.path = task.copy->reopening_path();
  }
  pool.submit(std::move(task));
}

void follow_orders(MPI_Comm comm, AnalysisPool& pool) {
  while (true) {
    const bool ordered = waiting_sender(comm, kOrderTag).has_value();
    if (ordered) {
      const std::string order = receive_parcel(comm, kOrderTag);
      if (order.empty()) return;
      accept_order(comm, pool, order);
    }
    const auto patience =
        ordered ? std::chrono::microseconds(0) : batch_poll_interval(pool.has_backlog());
    for (const BatchOutcome& outcome : pool.collect(patience)) report_outcome(comm, outcome);
  }
}

void report_stopped(MPI_Comm comm) {
  parallel::send_bytes(comm, WireWriter().number(kStoppedReport).take(), 0, kReportTag);
}

}  // namespace

void serve_batch(MPI_Comm comm, AnalysisPool& pool) {
  try {
    follow_orders(comm, pool);
  } catch (...) {
    report_stopped(comm);
    while (!receive_parcel(comm, kOrderTag).empty()) continue;
    throw;
  }
  report_stopped(comm);
}

}  // namespace prismfft::batch
