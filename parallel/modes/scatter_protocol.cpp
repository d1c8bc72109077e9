#include "parallel/modes/scatter_protocol.hpp"

#include <algorithm>

#include "fft/plan/aligned.hpp"
#include "parallel/runtime/tags.hpp"

namespace prismfft::parallel {
namespace {

constexpr char kRequestToken = 0;

// The next free place in a worker's buffer that is aligned as the stretch is on the master.
std::byte* place_next(std::byte* buffer, std::size_t& used, detail::Stretch stretch,
                      std::size_t scalar_bytes) {
  const std::size_t start = used + (stretch.offset * scalar_bytes - used) % detail::kCacheLine;
  used = start + stretch.count * scalar_bytes;
  return buffer + start;
}

}  // namespace

ScatterProtocol::ScatterProtocol(Crew& crew)
    : crew_(crew), transfers_(crew.comm()), grant_(crew.comm()) {
  if (crew.rank() == 0) workers_.assign(crew.ranks(), Worker{Transfers(crew.comm())});
}

void ScatterProtocol::compute(const ScatterJob& job, std::size_t part, const std::byte* input,
                              std::byte* result) {
  crew_.ledger().compute([&] { job.compute(part, input, result); });
  crew_.ledger().count_work(job.parts[part].cost, 0);
}

void ScatterProtocol::lead(const ScatterJob& job) {
  while (grants_.size() <= job.on_demand.size()) grants_.push_back(grants_.size());
  next_on_demand_ = 0;
  for (Worker& worker : workers_) worker.has_input = false;
  crew_.ledger().communicate([&] {
    for (const Chunk& chunk : job.fixed) {
      if (chunk.rank != 0) hand_out(job, chunk, chunk.rank);
    }
    for (int rank = 1; rank < crew_.ranks() && !job.on_demand.empty(); ++rank)
      grant_next(job, rank);
  });
  for (const Chunk& chunk : job.fixed) {
    if (chunk.rank == 0) lead_chunk(job, chunk);
  }
  while (next_on_demand_ < job.on_demand.size()) lead_chunk(job, job.on_demand[next_on_demand_++]);
  crew_.ledger().wait_until([&] { return answer_requests(job) && transfers_.test(); });
}

void ScatterProtocol::lead_chunk(const ScatterJob& job, const Chunk& chunk) {
  for (std::size_t part = chunk.begin; part < chunk.end; ++part) {
    compute(job, part, job.inputs + job.parts[part].input.offset * job.scalar_bytes,
            job.results + job.parts[part].result.offset * job.scalar_bytes);
    // Most MPI libraries move long messages only while they are being called.
    crew_.ledger().communicate([&] {
      transfers_.test();
      answer_requests(job);
    });
  }
}

void ScatterProtocol::hand_out(const ScatterJob& job, const Chunk& chunk, int rank) {
  for (const detail::SplitPart& part : job.parts.subspan(chunk.begin, chunk.end - chunk.begin)) {
    if (!job.shares_input || !std::exchange(workers_[rank].has_input, true)) {
      crew_.send(transfers_, job.inputs + part.input.offset * job.scalar_bytes,
                 part.input.count * job.scalar_bytes, rank, kInputTag);
    }
    transfers_.receive(job.results + part.result.offset * job.scalar_bytes,
                       part.result.count * job.scalar_bytes, rank, kResultTag);
  }
}

// The number after the last chunk's means that there is no more.
void ScatterProtocol::grant_next(const ScatterJob& job, int rank) {
  Worker& worker = workers_[rank];
  crew_.send(transfers_, &grants_[next_on_demand_], sizeof(std::uint64_t), rank, kGrantTag);
  worker.asking = next_on_demand_ < job.on_demand.size();
  if (!worker.asking) return;
  hand_out(job, job.on_demand[next_on_demand_++], rank);
  worker.request.receive(&worker.token, 1, rank, kRequestTag);
}

// Tells whether every worker has had its last answer.
bool ScatterProtocol::answer_requests(const ScatterJob& job) {
  for (int rank = 1; rank < crew_.ranks(); ++rank) {
    if (workers_[rank].asking && workers_[rank].request.test()) grant_next(job, rank);
  }
  return std::ranges::none_of(workers_, &Worker::asking);
}

void ScatterProtocol::serve(const ScatterJob& job) {
  if (arrivals_.size() < job.parts.size()) {
    arrivals_.resize(job.parts.size(), Transfers(crew_.comm()));
    arrived_at_.resize(job.parts.size());
  }
  input_used_ = 0;
  results_used_ = 0;
  for (const Chunk& chunk : job.fixed) {
    if (chunk.rank == crew_.rank()) expect(job, chunk);
  }
  for (const Chunk& chunk : job.fixed) {
    if (chunk.rank == crew_.rank()) serve_chunk(job, chunk, false);
  }
  while (!job.on_demand.empty()) {
    std::uint64_t granted = 0;
    grant_.receive(&granted, sizeof granted, 0, kGrantTag);
    crew_.wait(grant_);
    if (granted == job.on_demand.size()) break;
    expect(job, job.on_demand[granted]);
    serve_chunk(job, job.on_demand[granted], true);
  }
  crew_.wait(transfers_);
}

void ScatterProtocol::expect(const ScatterJob& job, const Chunk& chunk) {
  crew_.ledger().communicate([&] {
    for (std::size_t part = chunk.begin; part < chunk.end; ++part) {
      arrived_at_[part] = job.inputs;
      if (job.shares_input && input_used_ > 0) continue;
      const detail::Stretch input = job.parts[part].input;
      arrived_at_[part] = place_next(job.inputs, input_used_, input, job.scalar_bytes);
      arrivals_[part].receive(arrived_at_[part], input.count * job.scalar_bytes, 0, kInputTag);
    }
  });
}

void ScatterProtocol::serve_chunk(const ScatterJob& job, const Chunk& chunk, bool asks_for_more) {
  for (std::size_t part = chunk.begin; part < chunk.end; ++part) {
    crew_.wait(arrivals_[part]);
    if (asks_for_more && part + 1 == chunk.end) {
      crew_.send(transfers_, &kRequestToken, 1, 0, kRequestTag);
    }
    std::byte* result =
        place_next(job.results, results_used_, job.parts[part].result, job.scalar_bytes);
    const std::size_t bytes = job.parts[part].result.count * job.scalar_bytes;
    compute(job, part, arrived_at_[part], result);
    crew_.ledger().communicate([&] {
      crew_.send(transfers_, result, bytes, 0, kResultTag);
      transfers_.test();
    });
  }
}

}  // namespace prismfft::parallel
