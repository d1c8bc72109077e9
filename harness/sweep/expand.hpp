// From a sweep's lists to its cases.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "harness/sweep/sweep.hpp"

namespace prismfft::harness {

/// What "all", "doubling" and "max" count up to.
struct Resources {
  int ranks = 1;
  int node_ranks = 1;  ///< those on rank 0's node
  int node_cores = 1;  ///< that they were given between them
};

/// Each distinct case once, under the first block that names it, with the trials of a contest side
/// by side. A list that means nothing to a case, as ranks do to a sequential one, does not multiply
/// it. Before any case is kept, throws std::invalid_argument past kMaxCases, and std::length_error
/// if a run of them all would not fit in memory.
std::vector<Trial> expand_sweep(const Sweep& sweep, const Resources& resources);

/// Throws std::invalid_argument, naming `place`, if `count` is past kMaxCases.
void require_few_cases(std::size_t count, std::string_view place);

}  // namespace prismfft::harness
