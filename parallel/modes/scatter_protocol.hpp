// The messages of scatter mode. The master sends each part's input and gets its result, all without
// blocking, and computes its own parts meanwhile. A chunk on demand is first granted by number, and
// a worker asks for its next one just before its last part, so that the answer is there in time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "fft/split/split.hpp"
#include "parallel/runtime/crew.hpp"
#include "prismfft/distribution.hpp"

namespace prismfft::parallel {

/// One transform's parts, who does them, and where they lie on this rank.
struct ScatterJob {
  std::span<const detail::SplitPart> parts;
  std::span<const Chunk> fixed;
  std::span<const Chunk> on_demand;
  bool shares_input;
  std::size_t scalar_bytes;
  std::byte* inputs;
  std::byte* results;
  /// Computes a part from its input to its result.
  std::function<void(std::size_t part, const std::byte*, std::byte*)> compute;
};

class ScatterProtocol {
 public:
  explicit ScatterProtocol(Crew& crew);

  /// On rank 0, whose buffers hold every part at its own offset.
  void lead(const ScatterJob& job);
  /// On the others, whose buffers hold the parts that they do, one after another, with up to
  /// a cache line between them.
  void serve(const ScatterJob& job);

 private:
  struct Worker {
    Transfers request;
    bool asking = false;  // a request is on its way
    bool has_input = false;
    char token = 0;
  };

  void compute(const ScatterJob& job, std::size_t part, const std::byte* input, std::byte* result);
  void lead_chunk(const ScatterJob& job, const Chunk& chunk);
  void hand_out(const ScatterJob& job, const Chunk& chunk, int rank);
  void grant_next(const ScatterJob& job, int rank);
  bool answer_requests(const ScatterJob& job);
  void expect(const ScatterJob& job, const Chunk& chunk);
  void serve_chunk(const ScatterJob& job, const Chunk& chunk, bool asks_for_more);

  Crew& crew_;
  Transfers transfers_;
  // The master's.
  std::vector<Worker> workers_;
  std::vector<std::uint64_t> grants_;  // 0, 1, 2 and so on, since a send needs a lasting buffer
  std::size_t next_on_demand_ = 0;
  // A worker's.
  Transfers grant_;
  std::vector<Transfers> arrivals_;  // one for each part
  std::vector<std::byte*> arrived_at_;
  std::size_t input_used_ = 0;
  std::size_t results_used_ = 0;
};

}  // namespace prismfft::parallel
