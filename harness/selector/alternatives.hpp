// The ways to run one query's transform, each with what it would cost and what bars it.
#pragma once

#include <limits>
#include <utility>
#include <vector>

#include "harness/selector/evidence.hpp"
#include "prismfft/selector.hpp"

namespace prismfft::harness::selection {

inline constexpr double kUnknownCost = std::numeric_limits<double>::infinity();
/// Within this ratio of the fastest time, the alternative on fewer processors wins.
inline constexpr double kTie = 1.02;

/// Why an alternative cannot be chosen.
enum class Bar { none, memory, error, threads, ranks, unsound, too_slow, out_of_reach };

struct Alternative {
  explicit Alternative(const Arrangement& way, const Track* its_track = nullptr,
                       const Observation* seen = nullptr)
      : arrangement(way), track(its_track), observation(seen) {}

  Arrangement arrangement;
  const Track* track;              ///< null for a default with no results
  const Observation* observation;  ///< null unless it was tried at this size
  Basis basis = Basis::by_default;
  Costs costs{};
  /// The seconds that alternatives are ranked by; see Standing::paced_seconds.
  double pace = kUnknownCost;
  Bar bar = Bar::none;
};

/// The winner is the same either way. To find it quickly, `winner` leaves out alternatives that are
/// too slow or past the thread and rank limits, and predicts only the figures that matter.
enum class Detail { winner, everything };

/// For a completed query. The default comes first. `cores` caps its threads when there are no
/// results to go on.
std::vector<Alternative> gather_alternatives(const Evidence& evidence, const Query& query,
                                             int cores, Detail detail);

/// The figure that the goal asks to make least.
Figure goal_figure(const Costs& costs, Goal goal);

/// Whether the rival is faster than the default beyond the noise, or beyond the model's error.
bool beats_standard(const Alternative& rival, const Alternative& standard, double octave);

/// How far the costs are past the memory and error limits, as ratios.
std::pair<double, double> excess_of(const Costs& costs, const Query& query);

}  // namespace prismfft::harness::selection
