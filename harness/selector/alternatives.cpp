#include "harness/selector/alternatives.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "fft/plan/algorithm_table.hpp"

namespace prismfft::harness::selection {
namespace {

constexpr std::array kGoalFigures{&Costs::seconds, &Costs::memory_bytes, &Costs::operations,
                                  &Costs::error, &Costs::object_bytes};

/// The accuracy that the library promises, for an alternative whose own was not measured.
Figure promised_error(Algorithm algorithm, const SizeTraits& traits) {
  if (loses_accuracy(algorithm)) return std::nullopt;
  const bool single = is_single_precision(traits.type);
  if (std::has_single_bit(traits.points)) return single ? 3e-7 : 6e-16;
  return single ? 6e-7 : 1.5e-15;
}

/// A generous bound on a plan's tables and scratch.
double bounded_memory(Algorithm algorithm, const Problem& problem) {
  constexpr double kSmallTables = 16384;
  return kSmallTables + memory_factor(algorithm, problem) *
                            static_cast<double>(array_points(problem)) *
                            (is_single_precision(problem.type) ? 8 : 16);
}

/// A parallel mode's overhead cannot be seen from above, so it is never predicted for sizes under
/// those measured. Others go one octave further.
bool is_within_reach(const Track& track, const SizeTraits& traits) {
  return !track.model.empty() &&
         track.model.shortfall(traits) <= (track.arrangement.processors() > 1 ? 0 : 1);
}

std::vector<CostFigure> figures_wanted(const Query& query, Detail detail) {
  std::vector<CostFigure> wanted;
  wanted.reserve(kGoalFigures.size());
  for (const CostFigure figure : kGoalFigures) {
    if (detail == Detail::everything || figure == &Costs::seconds ||
        figure == kGoalFigures.at(static_cast<std::size_t>(query.goal)) ||
        (figure == &Costs::memory_bytes && query.max_memory) ||
        (figure == &Costs::error && query.max_error)) {
      wanted.push_back(figure);
    }
  }
  return wanted;
}

/// What keeps a track from being predicted at a size where it has no time.
Bar prediction_bar(const Track& track, const Observation* seen, const SizeTraits& traits) {
  if (seen != nullptr) return seen->status == Status::too_slow ? Bar::too_slow : Bar::unsound;
  if (track.too_slow_from != 0 && traits.size >= track.too_slow_from) return Bar::too_slow;
  if (track.was_wrong) return Bar::unsound;
  return is_within_reach(track, traits) ? Bar::none : Bar::out_of_reach;
}

void assess(Alternative& alternative, const SizeTraits& traits, std::span<const CostFigure> wanted,
            bool is_standard) {
  const Track& track = *alternative.track;
  const Observation* seen = alternative.observation;
  if (seen != nullptr && seen->status == Status::ok) {
    alternative.basis = Basis::measured;
    alternative.costs = seen->costs;
  } else {
    // The default is there to fall back on, so only a wrong answer at this very size bars it.
    if (!is_standard || (seen != nullptr && seen->status == Status::wrong)) {
      alternative.bar = prediction_bar(track, seen, traits);
    }
    if (alternative.bar != Bar::none || track.model.empty()) return;
    alternative.basis = Basis::predicted;
  }
  for (const CostFigure figure : wanted) {
    if (!(alternative.costs.*figure))
      alternative.costs.*figure = track.model.predict(figure, traits);
  }
  alternative.pace = alternative.basis == Basis::measured ? seen->standing.paced_seconds
                                                          : alternative.costs.seconds.value_or(0);
}

Bar processor_bar(const Arrangement& arrangement, const Query& query) {
  if (arrangement.ranks > query.ranks) return Bar::ranks;
  return arrangement.options.threads > query.threads ? Bar::threads : Bar::none;
}

void apply_limits(Alternative& alternative, const Query& query, const Problem& problem) {
  if (const Bar bar = processor_bar(alternative.arrangement, query); bar != Bar::none) {
    alternative.bar = bar;
  }
  if (alternative.bar != Bar::none || (!query.max_memory && !query.max_error)) return;
  const Algorithm algorithm = alternative.arrangement.options.algorithm;
  Costs& costs = alternative.costs;
  if (query.max_error && !costs.error) costs.error = promised_error(algorithm, SizeTraits(problem));
  if (query.max_memory && !costs.memory_bytes && alternative.arrangement.ranks == 1) {
    costs.memory_bytes = bounded_memory(algorithm, problem);
  }
  const auto [memory, error] = excess_of(costs, query);
  if (std::max(memory, error) > 1) alternative.bar = memory > error ? Bar::memory : Bar::error;
}

/// Whether the algorithm surely takes the problem. Other kinds give it lengths of their own.
bool takes_problem(Algorithm algorithm, const Problem& problem) {
  const detail::AlgorithmEntry& entry = detail::entry_of(algorithm);
  if (problem.kind != Kind::fourier) return entry.is_default;
  if (problem.axes.empty()) return std::ranges::all_of(problem.shape, entry.accepts);
  return std::ranges::all_of(lengths_of(problem), entry.accepts);
}

/// With nothing to go on, what is known of the algorithms decides.
Arrangement unmeasured_arrangement(const Query& query, const Problem& problem, int cores) {
  constexpr std::size_t kThreadsPayFrom = std::size_t{1} << 16;
  constexpr std::size_t kPointsPerThread = std::size_t{1} << 15;
  if (query.goal == Goal::code_size || query.goal == Goal::operations) {
    const Algorithm best =
        query.goal == Goal::code_size ? kLeastCode : fewest_operations(is_real(problem.type));
    if (query.problem.kinds.empty() && takes_problem(best, problem)) return {{best}};
  }
  Arrangement arrangement = default_arrangement(problem);
  const int threads = std::min(query.threads, cores);
  const std::size_t size = array_points(problem);
  if (query.goal == Goal::time && threads > 1 && size >= kThreadsPayFrom) {
    arrangement.mode = Mode::openmp;
    arrangement.options.threads =
        static_cast<int>(std::min(static_cast<std::size_t>(threads), size / kPointsPerThread));
  }
  return arrangement;
}

/// Makes it the default, unless it is known not to work.
void promote(const Arrangement& arrangement, std::vector<Alternative>& alternatives) {
  const auto known = std::ranges::find(alternatives, arrangement, &Alternative::arrangement);
  if (known == alternatives.end()) {
    alternatives.emplace(alternatives.begin(), arrangement);
  } else if (known->bar == Bar::none || known->bar == Bar::out_of_reach) {
    known->bar = Bar::none;
    std::rotate(alternatives.begin(), known, known + 1);
  }
}

/// Whether a track without a result for the work could be predicted for it.
bool covers(const Arrangement& way, const Work& work, const Arrangement& standard) {
  if (way.automatic) return way.options.algorithm == standard.options.algorithm;
  // At a smooth size this would be the default again, predicted from its times at rough ones.
  if (way.ranks == 1 && way.options.algorithm == kSmoothDefault && is_smooth_fourier(work.problem))
    return false;
  return !way.is_for_one_size() && !work.is_approximate &&
         takes_problem(way.options.algorithm, work.problem);
}

}  // namespace

Figure goal_figure(const Costs& costs, Goal goal) {
  return costs.*kGoalFigures.at(static_cast<std::size_t>(goal));
}

std::pair<double, double> excess_of(const Costs& costs, const Query& query) {
  const auto ratio = [](Figure figure, const auto& limit) {
    return limit ? figure.value_or(kUnknownCost) / static_cast<double>(*limit) : 0;
  };
  return {ratio(costs.memory_bytes, query.max_memory), ratio(costs.error, query.max_error)};
}

bool beats_standard(const Alternative& rival, const Alternative& standard, double octave) {
  if (rival.basis == Basis::by_default || standard.basis == Basis::by_default) return false;
  if (rival.basis == Basis::measured && standard.basis == Basis::measured) {
    return rival.observation->standing.beats_default;
  }
  if (rival.pace >= standard.pace) return false;
  const auto reach = [octave](const Alternative& one) {
    return one.basis == Basis::measured ? 0 : one.track->model.distance(octave);
  };
  const double rival_reach = reach(rival);
  const double standard_reach = reach(standard);
  // Two models that reach equally far err alike; one that reaches much further errs alone.
  const double shared_reach = std::min(std::max(rival_reach, standard_reach), 4.0);
  const double lone_reach = std::max(std::abs(rival_reach - standard_reach) - 1, 0.0);
  return rival.pace * (1.06 + 0.04 * shared_reach + 0.25 * lone_reach) < standard.pace;
}

std::vector<Alternative> gather_alternatives(const Evidence& evidence, const Query& query,
                                             int cores, Detail detail) {
  const Work work = work_of(query);
  const SizeTraits traits(work.problem);
  const std::vector<CostFigure> wanted = figures_wanted(query, detail);
  const Evidence::Match match = evidence.match(work);
  const std::span<const TrackBound> bounds = match.bounds;
  const auto seen_by = [&](const TrackBound& bound) {
    return match.is_exact ? bound.at(traits.size) : nullptr;
  };
  const Arrangement standard = default_arrangement(work.problem);
  std::vector<Alternative> alternatives;
  alternatives.reserve(bounds.size() + 2);
  bool informed = false;
  double to_beat = kUnknownCost;
  const auto enter = [&](const Arrangement& way, const Track* track, const Observation* seen) {
    Alternative& one = alternatives.emplace_back(way, track, seen);
    const Alternative& first = alternatives.front();
    if (track != nullptr) assess(one, traits, wanted, &one == &first);
    informed = informed || (one.bar == Bar::none && processor_bar(way, query) == Bar::none &&
                            goal_figure(one.costs, query.goal));
    apply_limits(one, query, work.problem);
    if (one.bar == Bar::none && one.pace < to_beat &&
        (&one == &first || first.bar != Bar::none || beats_standard(one, first, traits.octave))) {
      to_beat = one.pace;
    }
  };

  const auto defaults = bounds.first(std::min(bounds.size(), TrackIndex::kDefaults));
  const auto usual = std::ranges::find_if(
      defaults, [&](const TrackBound& one) { return one.track->arrangement == standard; });
  const Track* standard_track = usual != defaults.end() ? usual->track : nullptr;
  enter(standard, standard_track, usual != defaults.end() ? seen_by(*usual) : nullptr);
  const bool hurried = detail == Detail::winner;
  for (std::size_t place = 0; place < bounds.size(); ++place) {
    const TrackBound& bound = bounds[place];
    const Track& track = *bound.track;
    const bool hopeless = bound.floor * static_cast<double>(traits.size) > kTie * to_beat;
    if (hurried && hopeless && place >= defaults.size() && query.goal == Goal::time) break;
    if (hurried && processor_bar(track.arrangement, query) != Bar::none) continue;
    const Observation* seen = seen_by(bound);
    if (&track != standard_track &&
        (seen != nullptr || covers(track.arrangement, work, standard))) {
      enter(track.arrangement, &track, seen);
    }
  }
  if (!informed && alternatives.front().bar != Bar::unsound) {
    promote(unmeasured_arrangement(query, work.problem, cores), alternatives);
    apply_limits(alternatives.front(), query, work.problem);
  }
  return alternatives;
}

}  // namespace prismfft::harness::selection
