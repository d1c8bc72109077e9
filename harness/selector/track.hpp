// The results of one way to run a transform, over the sizes of one family of problems.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "harness/selector/cost_model.hpp"
#include "harness/selector/rivalry.hpp"

namespace prismfft::harness::selection {

/// One way to run a transform.
struct Arrangement {
  PlanOptions options{};
  /// Whether the planner has a free hand. `options.algorithm` then says only which sizes this is
  /// for, smooth or rough, since their costs have little in common.
  bool automatic = false;
  Mode mode = Mode::sequential;
  int ranks = 1;
  Distribution distribution = Distribution::even;

  int processors() const { return ranks * options.threads; }
  bool is_for_one_size() const { return !options.radices.empty() || !options.recipe.empty(); }
  bool is_default() const { return *this == Arrangement{{options.algorithm}, true}; }
  bool operator==(const Arrangement&) const = default;
};

/// A plan made with no options.
Arrangement default_arrangement(const Problem& problem);

/// Whether naming kSmoothDefault is sure to give that plan.
bool is_smooth_fourier(const Problem& problem);

/// The latest result for one arrangement and size.
struct Observation {
  std::size_t size = 0;  ///< points in the whole array
  Status status = Status::ok;
  Costs costs{};
  double seconds_low = 0;
  double seconds_high = 0;
  std::size_t samples = 0;
  Standing standing{};
  const std::string* run = nullptr;  ///< the id
  std::string recipe{};              ///< that ran, if it was stored
};

struct Track {
  Arrangement arrangement;
  std::vector<Observation> observations{};  ///< in rising size
  CostModel model{};
  bool was_wrong = false;         ///< at some size, so it is trusted only where it was checked
  std::size_t too_slow_from = 0;  ///< 0 if it never ran out of time
};

/// From results of our own algorithms, oldest first. They are all of one problem, or all of lines
/// that differ only in length. Those that this build cannot plan are passed over.
std::vector<Track> tracks_of(std::span<const RunResult> results);

}  // namespace prismfft::harness::selection
