#include "harness/selector/contest.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "fft/plan/limits.hpp"
#include "harness/selector/reasons.hpp"

namespace prismfft::harness::selection {
namespace {

/// Of the alternatives that `admits` lets in, the fastest, with ties going to the default and then
/// to fewer processors.
template <typename Admits>
const Alternative* fastest_of(const Contest& contest, Admits admits) {
  const Alternative& standard = contest.standard();
  const double octave = std::log2(static_cast<double>(contest.query.size));
  const bool standard_runs = admits(standard);
  const auto in_the_running = [&](const Alternative& alternative) {
    return admits(alternative) && (!standard_runs || beats_standard(alternative, standard, octave));
  };
  const Alternative* fastest = nullptr;
  for (const Alternative& alternative : contest.alternatives) {
    if (fastest != nullptr && alternative.pace >= fastest->pace) continue;
    if (in_the_running(alternative)) fastest = &alternative;
  }
  if (fastest == nullptr) return standard_runs ? &standard : nullptr;
  const Alternative* leanest = fastest;
  for (const Alternative& alternative : contest.alternatives) {
    if (alternative.pace <= kTie * fastest->pace && in_the_running(alternative) &&
        alternative.arrangement.processors() < leanest->arrangement.processors()) {
      leanest = &alternative;
    }
  }
  return leanest;
}

const Alternative* best_of(const Contest& contest) {
  const Goal goal = contest.query.goal;
  if (goal == Goal::time) {
    return fastest_of(contest, [](const Alternative& one) { return one.bar == Bar::none; });
  }
  // Apart from time, figures are exact, so a measured one outranks any prediction.
  const auto standing = [goal](const Alternative& one) {
    const Figure figure = goal_figure(one.costs, goal);
    return std::pair(!figure || one.basis != Basis::measured, figure.value_or(kUnknownCost));
  };
  std::pair best(true, kUnknownCost);
  for (const Alternative& alternative : contest.alternatives) {
    if (alternative.bar == Bar::none) best = std::min(best, standing(alternative));
  }
  if (best.second == kUnknownCost && contest.standard().bar == Bar::none) {
    return &contest.standard();
  }
  return fastest_of(contest, [&](const Alternative& one) {
    return one.bar == Bar::none && standing(one) == best;
  });
}

[[noreturn]] void refuse_limits(const Contest& contest) {
  const Alternative* nearest = &contest.standard();
  double least = kUnknownCost;
  for (const Alternative& alternative : contest.alternatives) {
    if (alternative.bar != Bar::memory && alternative.bar != Bar::error) continue;
    const auto [memory, error] = excess_of(alternative.costs, contest.query);
    if (std::max(memory, error) >= least) continue;
    least = std::max(memory, error);
    nearest = &alternative;
  }
  throw std::runtime_error(impossible_limits_message(contest, *nearest));
}

}  // namespace

void check_query(const Query& query) {
  if (query.size < 1 || query.size > detail::kMaxPoints) {
    throw std::invalid_argument(fmt::format("a size is from 1 to 2^40, not {}", query.size));
  }
  if (query.threads < 1 || query.ranks < 1) {
    throw std::invalid_argument(
        fmt::format("the limits on threads and ranks are at least 1, not {} and {}", query.threads,
                    query.ranks));
  }
  if (query.max_error && !(*query.max_error >= 0)) {
    throw std::invalid_argument(
        fmt::format("the limit on error is at least 0, not {}", *query.max_error));
  }
}

Contest hold_contest(const Evidence& evidence, const Query& query, int cores, Detail detail) {
  check_query(query);
  Contest contest{query, gather_alternatives(evidence, query, cores, detail)};
  const Alternative* winner = best_of(contest);
  if (winner == nullptr) refuse_limits(contest);
  contest.winner = static_cast<std::size_t>(winner - contest.alternatives.data());
  return contest;
}

}  // namespace prismfft::harness::selection
