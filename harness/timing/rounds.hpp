// Decides who is sampled when. A machine's speed drifts, so candidates that are to be compared take
// one sample each in a round, in a fresh order, and all go on until every one has enough.
// Sweeps and tuning both sample this way.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "harness/timing/effort.hpp"

namespace prismfft::harness {

struct Entrant {
  Effort effort{};
  double first_call_seconds = 0;  ///< with cold caches, so an upper bound

  std::int64_t calls = 1;  ///< in each sample
  std::vector<double> samples{};
};

/// Makes `warm_up` untimed calls of an entrant and then `calls` timed ones, and gives the seconds
/// of one. Nothing means that the entrant is out, and it is not asked again.
using Sampler = std::function<std::optional<double>(std::size_t entrant, std::int64_t warm_up,
                                                    std::int64_t calls)>;

/// Sets each entrant's `calls` from trial samples, which are not kept, and then its `samples`.
void run_rounds(std::span<Entrant> entrants, const Sampler& sample);

}  // namespace prismfft::harness
