#include "batch/engine/protocol.hpp"

#include <bit>
#include <utility>

#include "parallel/runtime/agreement.hpp"

namespace prismfft::batch {

void write_outcome(WireWriter& out, const BatchOutcome& outcome) {
  out.number(outcome.index).number(outcome.failed ? 1 : 0);
  out.number(std::bit_cast<std::uint64_t>(outcome.seconds)).text(outcome.records);
  out.number(outcome.partial ? 1 : 0).texts(outcome.warnings);
  for (const Attachment& attachment : outcome.attachments) {
    out.text(attachment.path).text(attachment.bytes);
  }
}

BatchOutcome read_outcome(WireReader& in) {
  BatchOutcome outcome{in.number(), in.number() != 0, std::bit_cast<double>(in.number()),
                       std::string(in.text())};
  outcome.partial = in.number() != 0;
  outcome.warnings = in.texts();
  while (!in.done())
    outcome.attachments.push_back({std::string(in.text()), std::string(in.text())});
  return outcome;
}

std::optional<int> waiting_sender(MPI_Comm comm, BatchTag tag) {
  // A probe may look first and move messages along afterwards, so one miss proves nothing.
  for (int attempt = 0; attempt < 2; ++attempt) {
    int found = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, tag, comm, &found, &status);
    if (found != 0) return status.MPI_SOURCE;
  }
  return {};
}

void Outbox::send(std::string bytes, int to, BatchTag tag) {
  Parcel& parcel = parcels_.emplace_back(Parcel{std::move(bytes)});
  MPI_Isend(parcel.bytes.data(), static_cast<int>(parcel.bytes.size()), MPI_BYTE, to, tag, comm_,
            &parcel.request);
}

bool Outbox::test() {
  parcels_.remove_if([](Parcel& parcel) {
    int gone = 0;
    MPI_Test(&parcel.request, &gone, MPI_STATUS_IGNORE);
    return gone != 0;
  });
  return parcels_.empty();
}

std::string receive_parcel(MPI_Comm comm, BatchTag tag, std::string bytes) {
  MPI_Status status;
  parallel::sleep_until([&] {
    int found = 0;
    MPI_Iprobe(0, tag, comm, &found, &status);
    return found != 0;
  });
  int length = 0;
  MPI_Get_count(&status, MPI_BYTE, &length);
  bytes.resize(static_cast<std::size_t>(length));
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Irecv(bytes.data(), length, MPI_BYTE, 0, tag, comm, &request);
  parallel::wait_sleeping(request);
  return bytes;
}

}  // namespace prismfft::batch
