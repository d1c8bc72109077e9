#include "harness/selector/reasons.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>
#include <tuple>

#include "support/sizes.hpp"

namespace prismfft::harness::selection {
namespace {

std::string arrangement_text(const Arrangement& arrangement) {
  const PlanOptions& options = arrangement.options;
  std::string text(name_of(options.algorithm));
  if (!options.radices.empty()) text += fmt::format(" ({})", radices_text(options.radices));
  if (options.form == Form::scalar) text += " scalar";
  if (arrangement.ranks > 1) {
    text += fmt::format(" {} on {} ranks ({})", name_of(arrangement.mode), arrangement.ranks,
                        name_of(arrangement.distribution));
  }
  if (options.threads > 1) text += fmt::format(" with {} threads", options.threads);
  return text;
}

std::string goal_figure_text(const Alternative& alternative, Goal goal) {
  const Figure figure = goal_figure(alternative.costs, goal);
  if (!figure) return fmt::format("no figure for {}", goal_name(goal));
  if (goal == Goal::time) return duration_text(*figure);
  if (goal == Goal::operations) return fmt::format("{:.0f} operations", *figure);
  if (goal == Goal::accuracy) return fmt::format("an error of {:.3g}", *figure);
  return support::format_bytes(*figure) + (goal == Goal::memory ? " of memory" : " of code");
}

std::string evidence_text(const Alternative& alternative) {
  const Observation* seen = alternative.observation;
  const double seconds = alternative.costs.seconds.value_or(0);
  if (alternative.basis == Basis::measured) {
    return fmt::format("measured {} ({} to {}, {} samples, run {})", duration_text(seconds),
                       duration_text(seen->seconds_low), duration_text(seen->seconds_high),
                       seen->samples, *seen->run);
  }
  const std::size_t sizes = alternative.track->model.samples();
  return fmt::format("predicted {} from {} measured size{}{}", duration_text(seconds), sizes,
                     sizes == 1 ? "" : "s",
                     alternative.track->observations.empty() ? " with small factors" : "");
}

std::string bar_text(const Alternative& alternative, const Query& query) {
  const Observation* seen = alternative.observation;
  switch (alternative.bar) {
    case Bar::memory:
      return fmt::format("has {}, and the limit is {}", goal_figure_text(alternative, Goal::memory),
                         support::format_bytes(static_cast<double>(query.max_memory.value_or(0))));
    case Bar::error:
      return fmt::format("has {}, and the limit is {:.3g}",
                         goal_figure_text(alternative, Goal::accuracy),
                         query.max_error.value_or(0));
    case Bar::threads:
      return fmt::format("needs {} threads, and the limit is {}",
                         alternative.arrangement.options.threads, query.threads);
    case Bar::ranks:
      return fmt::format("needs {} ranks, and the limit is {}", alternative.arrangement.ranks,
                         query.ranks);
    case Bar::unsound:
      if (seen == nullptr) return "gave a wrong answer at another size";
      return seen->status == Status::wrong ? "gave a wrong answer" : "failed when it was measured";
    case Bar::too_slow:
      return "was too slow to measure";
    default:
      return "was measured only at larger sizes";
  }
}

std::string victory_text(const Contest& contest) {
  const Alternative& winner = contest.alternatives[contest.winner];
  const Alternative& standard = contest.standard();
  const Goal goal = contest.query.goal;
  if (contest.winner == 0 && !goal_figure(winner.costs, goal)) {
    const bool rivalled = std::ranges::any_of(contest.alternatives, [&](const Alternative& one) {
      return one.bar == Bar::none && goal_figure(one.costs, goal);
    });
    return rivalled
               ? "the default, since nothing has been shown to beat it: measure it too, or tune"
               : "the default, since no results apply";
  }
  if (goal != Goal::time && goal_figure(winner.costs, goal)) {
    return fmt::format("the best for {}, with {}", goal_name(goal), goal_figure_text(winner, goal));
  }
  if (contest.winner == 0) return "the default, which nothing beats beyond the noise";
  if (standard.bar != Bar::none) {
    return "the fastest, as the default " + bar_text(standard, contest.query);
  }
  return fmt::format("{:.2f} times as fast as the default", standard.pace / winner.pace);
}

std::string defeat_text(const Contest& contest, const Alternative& loser) {
  if (loser.bar != Bar::none) return bar_text(loser, contest.query);
  const Alternative& winner = contest.alternatives[contest.winner];
  const Goal goal = contest.query.goal;
  const Figure figure = goal_figure(loser.costs, goal);
  if (goal != Goal::time && figure != goal_figure(winner.costs, goal)) {
    const bool outranked = figure && figure < goal_figure(winner.costs, goal);
    return fmt::format("has {}{} against {}", goal_figure_text(loser, goal),
                       outranked ? ", but only by prediction," : "",
                       goal_figure_text(winner, goal));
  }
  if (goal != Goal::time && !figure) return "has " + goal_figure_text(loser, goal);
  if (!winner.costs.seconds) return "cannot be set against the default, which has no results";
  if (!loser.costs.seconds) return "has no results";
  const double ratio = loser.pace / winner.pace;
  if (ratio >= 1) return fmt::format("takes {:.2f} times as long", ratio);
  if (loser.arrangement.processors() > winner.arrangement.processors() && ratio > 0.98) {
    return "ties, and needs more processors";
  }
  const bool predicted =
      loser.basis == Basis::predicted || contest.standard().basis == Basis::predicted;
  return fmt::format("leads by {:.1f}%, but does not beat the default beyond {}", 100 * (1 - ratio),
                     predicted ? "the model's error" : "the noise");
}

}  // namespace

std::string_view goal_name(Goal goal) {
  constexpr std::array kNames{"time", "memory", "operations", "accuracy", "code-size"};
  return kNames.at(static_cast<std::size_t>(goal));
}

std::string_view basis_name(Basis basis) {
  constexpr std::array kNames{"measured", "predicted", "default"};
  return kNames.at(static_cast<std::size_t>(basis));
}

std::string duration_text(double seconds) {
  constexpr std::array kUnits{"s", "ms", "us", "ns"};
  std::size_t unit = 0;
  for (; seconds < 0.9995 && unit + 1 < kUnits.size(); ++unit) seconds *= 1000;
  return fmt::format("{:.3g} {}", seconds, kUnits.at(unit));
}

std::string reason_for(const Contest& contest, const Alternative& alternative) {
  const bool won = &alternative == &contest.alternatives[contest.winner];
  std::string reason = won ? victory_text(contest) : defeat_text(contest, alternative);
  if (alternative.costs.seconds) reason.append("; ").append(evidence_text(alternative));
  return reason;
}

Choice winning_choice(const Contest& contest) {
  const Alternative& winner = contest.alternatives[contest.winner];
  return {.size = contest.query.size,
          .type = contest.query.type,
          .options = winner.arrangement.options,
          .mode = winner.arrangement.mode,
          .ranks = winner.arrangement.ranks,
          .distribution = winner.arrangement.distribution,
          .basis = winner.basis,
          .seconds = winner.costs.seconds,
          .reason = reason_for(contest, winner),
          .problem = contest.query.problem,
          .shape = plan_shape_of(contest.query)};
}

std::vector<const Alternative*> ranked_alternatives(const Contest& contest) {
  std::vector<const Alternative*> ranked;
  ranked.reserve(contest.alternatives.size());
  for (const Alternative& alternative : contest.alternatives) ranked.push_back(&alternative);
  std::ranges::stable_sort(ranked, {}, [&](const Alternative* one) {
    constexpr double kLast = std::numeric_limits<double>::infinity();
    return std::tuple(one != &contest.alternatives[contest.winner], one->bar != Bar::none,
                      goal_figure(one->costs, contest.query.goal).value_or(kLast),
                      one->costs.seconds.value_or(kLast));
  });
  return ranked;
}

std::string impossible_limits_message(const Contest& contest, const Alternative& nearest) {
  return fmt::format("no candidate for {} meets the limits; the nearest is {}, which {}{}",
                     query_text(contest.query), arrangement_text(nearest.arrangement),
                     bar_text(nearest, contest.query),
                     nearest.basis == Basis::by_default ? " (a bound: nothing is measured)" : "");
}

}  // namespace prismfft::harness::selection
