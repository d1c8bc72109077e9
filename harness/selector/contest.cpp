#include "harness/selector/contest.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "fft/plan/planned_options.hpp"
#include "harness/selector/reasons.hpp"

namespace prismfft::harness::selection {
namespace {

/// Of the alternatives that `admits` lets in, the fastest, with ties going to the default and then
/// to fewer processors.
template <typename Admits>
const Alternative* fastest_of(const Contest& contest, Admits admits) {
  const Alternative& standard = contest.standard();
  const double octave =
      std::log2(static_cast<double>(array_points(canonical(contest.query.problem))));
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

/// Names the plan itself: the one that was timed if this build can make it, or else the planner's.
void settle_options(Alternative& alternative, const Problem& problem) {
  Arrangement& way = alternative.arrangement;
  const auto adopt = [&](const PlanOptions& asked) {
    const PlanOptions planned = detail::planned_options(problem, asked);
    way.options.algorithm = planned.algorithm;
    way.options.recipe = planned.recipe;
  };
  PlanOptions asked{.threads = way.options.threads, .form = way.options.form};
  if (alternative.basis == Basis::measured && !alternative.observation->recipe.empty()) {
    try {
      asked.recipe = alternative.observation->recipe;
      return adopt(asked);
    } catch (const std::invalid_argument&) {
      asked.recipe.clear();
    }
  }
  if (way.automatic) adopt(asked);
}

/// A recipe ties options to one problem. Callers who ask by size also use theirs for batches.
void drop_needless_recipe(PlanOptions& options, const Problem& problem) {
  if (options.recipe.empty()) return;
  const std::string recipe = std::exchange(options.recipe, "");
  if (detail::planned_options(problem, options).recipe != recipe) options.recipe = recipe;
}

}  // namespace

Contest hold_contest(const Evidence& evidence, const Query& query, int cores, Detail detail) {
  Contest contest{completed(query)};
  contest.alternatives = gather_alternatives(evidence, contest.query, cores, detail);
  const Alternative* winner = best_of(contest);
  for (Alternative& alternative : contest.alternatives) {
    if (&alternative == winner || winner == nullptr || detail == Detail::everything) {
      const Problem& problem = contest.query.problem;
      const bool is_by_size = query.problem.shape.empty();
      const bool has_recipe =
          alternative.observation != nullptr && !alternative.observation->recipe.empty();
      if (is_by_size && !has_recipe && is_smooth_fourier(problem)) continue;
      settle_options(alternative, problem);
      if (is_by_size) drop_needless_recipe(alternative.arrangement.options, problem);
    }
  }
  if (winner == nullptr) refuse_limits(contest);
  contest.winner = static_cast<std::size_t>(winner - contest.alternatives.data());
  return contest;
}

}  // namespace prismfft::harness::selection
