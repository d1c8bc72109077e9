// What rank 0 and the other ranks tell each other during a batch. Rank 0 never waits for a send of
// its own, so the others may, and no two ranks wait for each other.
#pragma once

#include <mpi.h>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <list>
#include <optional>
#include <string>

#include "batch/engine/pool.hpp"
#include "batch/engine/wire.hpp"

namespace prismfft::batch {

enum BatchTag : int {
  kOrderTag,   ///< from rank 0: a task, or an empty message to stop
  kPieceTag,   ///< from rank 0: an error text, empty if all is well, and a piece of a file
  kReportTag,  ///< to rank 0: a BatchReport, and what it says follows
};

enum BatchReport : std::uint64_t {
  kOutcomeReport,  ///< an outcome
  kFetchReport,    ///< the index of a file that the rank cannot see, and the offset that it wants
  kStoppedReport,  ///< nothing: the rank's last message, sent unasked if it has failed
};

inline constexpr std::size_t kFilePieceBytes = std::size_t{2} << 20;

/// How long a rank's main thread sleeps before it looks for messages again. Each look takes the
/// core from an analysis, so it looks less often while tasks are queued.
inline std::chrono::microseconds batch_poll_interval(bool backlog) {
  return std::chrono::microseconds(backlog ? 15'000 : 2000);
}

void write_outcome(WireWriter& out, const BatchOutcome& outcome);
BatchOutcome read_outcome(WireReader& in);

/// The rank that a message with this tag has come from, if one has.
std::optional<int> waiting_sender(MPI_Comm comm, BatchTag tag);

/// Rank 0's messages, each of a few megabytes at most, kept until they have gone.
class Outbox {
 public:
  explicit Outbox(MPI_Comm comm) : comm_(comm) {}

  void send(std::string bytes, int to, BatchTag tag);
  /// Moves the sends along, and tells whether all have finished.
  bool test();

 private:
  struct Parcel {
    std::string bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  MPI_Comm comm_;
  std::list<Parcel> parcels_;
};

/// Waits for the next message that rank 0's Outbox sent with this tag. It goes into `bytes`, whose
/// room can be reserved beforehand.
std::string receive_parcel(MPI_Comm comm, BatchTag tag, std::string bytes = {});

}  // namespace prismfft::batch
