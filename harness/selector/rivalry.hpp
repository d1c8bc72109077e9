// How a result stands against the default plan's at the same size.
//
// A busy machine changes speed from moment to moment, but the cases of a run take turns, so their
// n-th samples were taken at nearly one moment. Ratios of such pairs cancel the changes.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "harness/store/result.hpp"

namespace prismfft::harness::selection {

struct RunResult {
  const Result* result;
  const std::string* run;  ///< its id
};

struct Standing {
  /// The time that it would have taken beside the default's latest measurement.
  double paced_seconds = 0;
  bool beats_default = false;  ///< beyond the noise
};

/// For one family of problems.
class DefaultTimings {
 public:
  /// Timed results of the default plan, oldest first, with their ids in one array in that order.
  /// They and the ids must outlive this.
  void add(const RunResult& timing);

  Standing standing_of(const Result& rival, const std::string* run) const;

 private:
  std::map<std::size_t, std::vector<RunResult>> timings_;
};

}  // namespace prismfft::harness::selection
