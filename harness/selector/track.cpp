#include "harness/selector/track.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <optional>
#include <stdexcept>
#include <tuple>

#include "fft/plan/algorithm_table.hpp"
#include "fft/plan/planned_options.hpp"

namespace prismfft::harness::selection {
namespace {

/// One arrangement's results, oldest first.
struct History {
  Arrangement arrangement;
  std::vector<RunResult> results;
};

using HistoryKey = std::tuple<Algorithm, bool, Form, Mode, int, int, Distribution, std::string>;

/// A parallel mode that leaves all the work to one processor is the sequential plan again, and
/// could win only by chance.
bool uses_its_mode(const Result& result) {
  const Case& measured = result.what;
  if (measured.mode == Mode::sequential) return measured.ranks == 1 && measured.threads == 1;
  if (measured.mode == Mode::openmp)
    return measured.ranks == 1 && result.threads_used.value_or(measured.threads) > 1;
  return measured.ranks > 1 && (result.ranks.empty() || result.ranks.front().share != 1.0);
}

/// Tells which arrangement a case is today. Results may be from a version with other plans.
class CaseSorter {
 public:
  std::optional<Arrangement> arrangement_of(const Case& measured) {
    Arrangement way{plan_options_of(measured), false, measured.mode, measured.ranks};
    if (measured.ranks > 1) way.distribution = measured.distribution.value_or(Distribution::even);
    Algorithm& algorithm = way.options.algorithm;
    if (way.is_for_one_size()) {
      const std::optional<PlanOptions> planned = plan(measured.problem, way.options);
      if (!planned) return std::nullopt;
      algorithm = planned->algorithm;
      return way;
    }
    if (!can_plan(measured, algorithm)) return std::nullopt;
    way.automatic = measured.ranks == 1 && gives_default_plan(measured.problem, algorithm);
    if (way.automatic || algorithm == Algorithm::automatic) {
      algorithm = default_arrangement(measured.problem).options.algorithm;
    }
    return way;
  }

 private:
  static std::optional<PlanOptions> plan(const Problem& problem, const PlanOptions& options) {
    try {
      return detail::planned_options(problem, options);
    } catch (const std::logic_error&) {
      return std::nullopt;
    }
  }

  // These two ask the planner only where they must, since there may be 100,000 cases.

  bool can_plan(const Case& measured, Algorithm algorithm) {
    const Problem& problem = measured.problem;
    if (problem.kind != Kind::fourier) return plan_by(problem, algorithm).has_value();
    return is_four_step(measured) ||
           std::ranges::all_of(lengths_of(problem),
                               [&](std::size_t length) { return accepts(algorithm, length); });
  }

  bool gives_default_plan(const Problem& problem, Algorithm algorithm) {
    if (algorithm == Algorithm::automatic) return true;
    if (!detail::entry_of(algorithm).is_default) return false;
    if (is_smooth_fourier(problem)) return algorithm == kSmoothDefault;
    const std::optional<PlanOptions>& usual = plan_by(problem, Algorithm::automatic);
    if (!usual || usual->algorithm != algorithm) return false;
    // A default that has a convolution may have it as one step among others.
    return algorithm == kSmoothDefault || plan_by(problem, algorithm) == usual;
  }

  const std::optional<PlanOptions>& plan_by(const Problem& problem, Algorithm algorithm) {
    const auto [known, is_new] = plans_.try_emplace({array_points(problem), algorithm});
    if (is_new) known->second = plan(problem, {algorithm});
    return known->second;
  }

  std::map<std::pair<std::size_t, Algorithm>, std::optional<PlanOptions>> plans_;
};

std::map<HistoryKey, History> histories_of(std::span<const RunResult> results) {
  std::map<HistoryKey, History> histories;
  CaseSorter sorter;
  for (const RunResult& entry : results) {
    const Case& measured = entry.result->what;
    if (!uses_its_mode(*entry.result)) continue;
    const std::optional<Arrangement> way = sorter.arrangement_of(measured);
    if (!way) continue;
    History& history =
        histories[{way->options.algorithm, way->automatic, measured.form, way->mode, way->ranks,
                   measured.threads, way->distribution, measured.recipe}];
    history.arrangement = *way;
    history.results.push_back(entry);
  }
  return histories;
}

/// A figure that the newer result lacks, such as the error after tuning, is kept from the older.
void observe(Observation& seen, const Result& result, const std::string* run) {
  const auto update = [](Figure& kept, Figure newer) { kept = newer ? newer : kept; };
  seen.status = result.status;
  seen.run = run;
  if (!is_timed(result)) return;
  seen.costs.seconds = result.seconds;
  seen.seconds_low = result.seconds_low.value_or(result.seconds.value_or(0));
  seen.seconds_high = result.seconds_high.value_or(result.seconds.value_or(0));
  seen.samples = result.samples.size();
  seen.recipe = result.recipe;
  update(seen.costs.memory_bytes, result.memory_bytes);
  update(seen.costs.error, result.error);
  update(seen.costs.object_bytes, result.object_bytes);
  if (result.multiplications && result.additions) {
    seen.costs.operations = *result.multiplications + *result.additions;
  }
}

/// Running out of a later sweep's time says nothing against an earlier measurement.
bool replaces(const Result& newer, const Result* older) {
  return older == nullptr || newer.status != Status::too_slow || !is_timed(*older);
}

DefaultTimings default_timings(const std::map<HistoryKey, History>& histories) {
  DefaultTimings defaults;
  for (const auto& [key, history] : histories) {
    if (!history.arrangement.is_default()) continue;
    for (const RunResult& entry : history.results) {
      if (is_timed(*entry.result)) defaults.add(entry);
    }
  }
  return defaults;
}

Track track_of(History& history, const DefaultTimings& defaults) {
  std::ranges::stable_sort(history.results, {}, [](const RunResult& entry) {
    return array_points(entry.result->what.problem);
  });
  Track track{history.arrangement};
  const Result* latest = nullptr;
  for (const auto& [result, run] : history.results) {
    const std::size_t size = array_points(result->what.problem);
    if (track.observations.empty() || track.observations.back().size != size) {
      track.observations.push_back({size});
      latest = nullptr;
    }
    if (!replaces(*result, latest)) continue;
    latest = result;
    Observation& seen = track.observations.back();
    observe(seen, *result, run);
    if (is_timed(*result)) seen.standing = defaults.standing_of(*result, run);
  }
  for (const Observation& seen : track.observations) {
    track.was_wrong = track.was_wrong || seen.status == Status::wrong;
    if (seen.status == Status::ok) track.too_slow_from = 0;
    if (seen.status == Status::too_slow && track.too_slow_from == 0) {
      track.too_slow_from = seen.size;
    }
  }
  return track;
}

/// `problem` is the family's, or any one of its lines.
std::vector<CostSample> cost_samples(const Track& track, Problem problem) {
  std::vector<CostSample> samples;
  for (const Observation& seen : track.observations) {
    if (seen.status != Status::ok) continue;
    if (is_one_line(problem)) problem.shape.front() = seen.size;
    samples.push_back({SizeTraits(problem), seen.costs});
    samples.back().costs.seconds = seen.standing.paced_seconds;
  }
  return samples;
}

/// A rough size costs about two complex transforms of twice the size and three products, so it can
/// be predicted even from a sweep that had only powers of two.
CostModel derived_rough_model(const Track& smooth, const Problem& line) {
  std::vector<CostSample> samples;
  for (const auto& [traits, costs] : cost_samples(smooth, line)) {
    if (traits.size < 4 || !std::has_single_bit(traits.size)) continue;
    samples.push_back({{traits.size / 2, line.type}, {.seconds = 2.6 * costs.seconds.value_or(0)}});
  }
  return {kRoughDefault, samples, nullptr};
}

void fit_models(std::vector<Track>& tracks, const Problem& problem) {
  const auto find = [&](const Arrangement& wanted) {
    return std::ranges::find(tracks, wanted, &Track::arrangement);
  };
  const auto default_model = [&](Algorithm algorithm, const CostModel* guide) {
    const auto track = find({{algorithm}, true});
    return track == tracks.end() ? CostModel()
                                 : CostModel(algorithm, cost_samples(*track, problem), guide);
  };
  const CostModel smooth_guide = default_model(kSmoothDefault, nullptr);
  const CostModel rough_guide = default_model(kRoughDefault, &smooth_guide);
  const std::size_t measured_tracks = tracks.size();
  for (std::size_t index = 0; index < measured_tracks; ++index) {
    Arrangement arrangement = tracks[index].arrangement;
    if (arrangement.is_for_one_size()) continue;
    const Algorithm algorithm = arrangement.options.algorithm;
    const bool follows_rough = algorithm == kRoughDefault && !rough_guide.empty();
    tracks[index].model = CostModel(algorithm, cost_samples(tracks[index], problem),
                                    follows_rough ? &rough_guide : &smooth_guide);
    if (algorithm != kSmoothDefault || !arrangement.automatic || !is_one_line(problem)) continue;
    arrangement.options.algorithm = kRoughDefault;
    if (find(arrangement) != tracks.end()) continue;
    tracks.push_back(
        {.arrangement = arrangement, .model = derived_rough_model(tracks[index], problem)});
  }
}

}  // namespace

Arrangement default_arrangement(const Problem& problem) {
  return {{detail::resolved_algorithm(Algorithm::automatic, {lengths_of(problem)})}, true};
}

bool is_smooth_fourier(const Problem& problem) {
  return problem.kind == Kind::fourier &&
         default_arrangement(problem).options.algorithm == kSmoothDefault;
}

std::vector<Track> tracks_of(std::span<const RunResult> results) {
  std::map<HistoryKey, History> histories = histories_of(results);
  const DefaultTimings defaults = default_timings(histories);
  std::vector<Track> tracks;
  tracks.reserve(histories.size());
  for (auto& [key, history] : histories) tracks.push_back(track_of(history, defaults));
  if (!tracks.empty()) fit_models(tracks, results.front().result->what.problem);
  return tracks;
}

}  // namespace prismfft::harness::selection
