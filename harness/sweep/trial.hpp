// One case of a sweep, with all that a rank needs to run it.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "harness/store/case.hpp"
#include "harness/timing/effort.hpp"
#include "prismfft/distribution.hpp"

namespace prismfft::harness {

enum class Layout { out_of_place, in_place, unaligned };

/// A sweep's [[library]] table.
struct Library {
  std::string name;
  std::vector<std::string> files{};
  std::string place{};  ///< where the sweep names them
};

struct Trial {
  Case what{};
  Effort effort{};
  Layout layout = Layout::out_of_place;
  StrategyOptions strategy{};
  std::string input_path{};  ///< of a batch analysis, resolved against the sweep's folder
  /// Trials of one contest do the same work in different ways, and so are timed in shared rounds.
  std::size_t contest = 0;
  std::vector<std::string> library_files{};  ///< if the algorithm is a [[library]]
};

constexpr bool uses_ranks(Mode mode) { return mode != Mode::sequential && mode != Mode::openmp; }

/// Whether its integer operations are to be counted.
inline bool is_traced(const Trial& trial) {
  return trial.effort.max_traced_instructions > 0 && trial.what.mode == Mode::sequential &&
         !trial.what.is_batch();
}

}  // namespace prismfft::harness
