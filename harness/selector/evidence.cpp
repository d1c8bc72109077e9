#include "harness/selector/evidence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <set>
#include <stdexcept>
#include <tuple>

#include "fft/mixed_radix/schedule.hpp"
#include "fft/plan/algorithm_table.hpp"
#include "fft/plan/limits.hpp"

namespace prismfft::harness::selection {
namespace {

/// One arrangement's results for one type, oldest first.
struct History {
  Arrangement arrangement;
  std::vector<std::pair<const Result*, const std::string*>> results;  ///< with their runs' ids
};

using HistoryKey = std::tuple<DataType, Algorithm, Form, Mode, int, int, Distribution, std::string>;

bool is_plain_transform(const Result& result) {
  const Case& measured = result.what;
  const std::size_t size = points_of(measured.problem);
  return !measured.is_batch() && is_one_line(measured.problem) && size > 0 &&
         size <= detail::kMaxPoints && measured.problem.kind == Kind::fourier &&
         !measured.inverse && measured.variant.empty() && measured.slowdowns.empty() &&
         !result.oversubscribed && result.status != Status::skipped &&
         (result.status != Status::ok || is_timed(result));
}

/// A parallel mode that leaves all the work to one processor is the sequential plan again, and
/// could win only by chance.
bool uses_its_mode(const Result& result) {
  const Case& measured = result.what;
  if (measured.mode == Mode::sequential) return measured.ranks == 1 && measured.threads == 1;
  if (measured.mode == Mode::openmp) return measured.ranks == 1 && measured.threads > 1;
  return measured.ranks > 1 && (result.ranks.empty() || result.ranks.front().share != 1.0);
}

/// Results from another version may name a schedule that this one cannot run.
bool can_be_planned(const Case& measured, Algorithm algorithm) {
  const std::size_t size = points_of(measured.problem);
  if (measured.recipe.empty())
    return measured.mode == Mode::distributed || accepts(algorithm, size);
  if (algorithm != Algorithm::mixed_radix) return false;
  const std::size_t points = is_real(measured.problem.type) && size % 2 == 0 ? size / 2 : size;
  const PlanOptions options = plan_options_of(measured);
  if (options.radices.empty()) return false;
  try {
    if (is_single_precision(measured.problem.type)) {
      detail::schedule_for<float>(points, options);
    } else {
      detail::schedule_for<double>(points, options);
    }
    return true;
  } catch (const std::invalid_argument&) {
    return false;
  }
}

void add_to_history(std::map<HistoryKey, History>& histories, const Result& result,
                    const std::string* run) {
  const Case& measured = result.what;
  Algorithm algorithm = own_algorithm(measured).value_or(Algorithm::automatic);
  if (algorithm == Algorithm::automatic) {
    algorithm = default_arrangement(points_of(measured.problem)).options.algorithm;
  }
  if (!uses_its_mode(result) || !can_be_planned(measured, algorithm)) return;
  const Distribution distribution =
      measured.ranks > 1 ? measured.distribution.value_or(Distribution::even) : Distribution::even;
  History& history = histories[{measured.problem.type, algorithm, measured.form, measured.mode,
                                measured.ranks, measured.threads, distribution, measured.recipe}];
  history.arrangement = {
      {algorithm, measured.threads, measured.form, plan_options_of(measured).radices},
      measured.mode,
      measured.ranks,
      distribution};
  history.results.emplace_back(&result, run);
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
    const Arrangement& arrangement = history.arrangement;
    if (arrangement != Arrangement{{arrangement.options.algorithm}}) continue;
    for (const auto& [result, run] : history.results) {
      if (is_timed(*result) &&
          arrangement == default_arrangement(points_of(result->what.problem))) {
        defaults.add(*result, run);
      }
    }
  }
  return defaults;
}

Track track_of(History& history, const DefaultTimings& defaults) {
  std::ranges::stable_sort(history.results, {},
                           [](const auto& entry) { return points_of(entry.first->what.problem); });
  Track track{history.arrangement};
  const Result* latest = nullptr;
  for (const auto& [result, run] : history.results) {
    const std::size_t size = points_of(result->what.problem);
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

std::vector<CostSample> cost_samples(const Track& track, DataType type) {
  std::vector<CostSample> samples;
  for (const Observation& seen : track.observations) {
    if (seen.status != Status::ok) continue;
    samples.push_back({{seen.size, type}, seen.costs});
    samples.back().costs.seconds = seen.standing.paced_seconds;
  }
  return samples;
}

/// Bluestein's algorithm is two complex mixed-radix transforms of twice the size and three
/// products, so it can be predicted even from a sweep that had only powers of two.
CostModel derived_bluestein_model(const Track& mixed_radix, DataType type) {
  std::vector<CostSample> samples;
  for (const auto& [traits, costs] : cost_samples(mixed_radix, type)) {
    if (traits.size < 4 || !std::has_single_bit(traits.size)) continue;
    samples.push_back({{traits.size / 2, type}, {.seconds = 2.6 * costs.seconds.value_or(0)}});
  }
  return {Algorithm::bluestein, samples, nullptr};
}

void fit_models(std::vector<Track>& tracks, DataType type) {
  const auto find = [&](const Arrangement& wanted) {
    return std::ranges::find(tracks, wanted, &Track::arrangement);
  };
  const auto sequential_model = [&](Algorithm algorithm, const CostModel* guide) {
    const auto track = find({{algorithm}});
    return track == tracks.end() ? CostModel()
                                 : CostModel(algorithm, cost_samples(*track, type), guide);
  };
  const CostModel smooth_guide = sequential_model(Algorithm::mixed_radix, nullptr);
  const CostModel prime_guide = sequential_model(Algorithm::bluestein, &smooth_guide);
  const std::size_t measured_tracks = tracks.size();
  for (std::size_t index = 0; index < measured_tracks; ++index) {
    Arrangement arrangement = tracks[index].arrangement;
    // A radix schedule belongs to one size and says nothing of others.
    if (!arrangement.options.radices.empty()) continue;
    const Algorithm algorithm = arrangement.options.algorithm;
    const bool follows_prime = algorithm == Algorithm::bluestein && !prime_guide.empty();
    tracks[index].model = CostModel(algorithm, cost_samples(tracks[index], type),
                                    follows_prime ? &prime_guide : &smooth_guide);
    if (algorithm != Algorithm::mixed_radix || arrangement.ranks > 1) continue;
    arrangement.options.algorithm = Algorithm::bluestein;
    if (find(arrangement) != tracks.end()) continue;
    tracks.push_back(
        {.arrangement = arrangement, .model = derived_bluestein_model(tracks[index], type)});
  }
}

}  // namespace

Arrangement default_arrangement(std::size_t size) {
  return {{detail::entry_for(Algorithm::automatic, size).algorithm}};
}

Evidence::Evidence(std::span<const Run> runs, const support::Record& platform) {
  std::map<HistoryKey, History> histories;
  std::set<std::string> other_platforms;
  run_ids_.reserve(runs.size());
  for (const Run& run : runs) {
    const std::vector<std::string> differences = platform_differences(run.info.platform, platform);
    if (!differences.empty()) {
      if (!other_platforms.insert(platform_key(run.info.platform)).second) continue;
      mismatches_.push_back(fmt::format("'{}' is from another platform, so it is not used: {}",
                                        run.file.string(), joined_text(differences)));
      continue;
    }
    const std::string* id = &run_ids_.emplace_back(run.info.id);
    for (const Result& result : run.results) {
      if (!is_plain_transform(result)) continue;
      if (result.what.algorithm == "fftw") note_fftw(result);
      if (own_algorithm(result.what)) add_to_history(histories, result, id);
    }
  }
  if (!run_ids_.empty()) mismatches_.clear();
  const DefaultTimings defaults = default_timings(histories);
  for (auto& [key, history] : histories) {
    tracks_.at(static_cast<std::size_t>(std::get<DataType>(key)))
        .push_back(track_of(history, defaults));
  }
  for (const DataType type : all_of<DataType>()) {
    const auto index = static_cast<std::size_t>(type);
    fit_models(tracks_.at(index), type);
    indexes_.at(index) = TrackIndex(tracks_.at(index), type);
  }
}

void Evidence::note_fftw(const Result& result) {
  if (!is_timed(result)) return;
  const Case& measured = result.what;
  std::vector<PeerTime>& times = fftw_[{measured.problem.type, points_of(measured.problem)}];
  std::erase_if(times, [&](const PeerTime& older) {
    return older.threads == measured.threads && older.ranks == measured.ranks;
  });
  times.push_back({measured.threads, measured.ranks, result.seconds.value_or(0)});
}

Figure Evidence::fftw_seconds(const Query& query, int processors) const {
  const auto found = fftw_.find({query.type, query.size});
  if (found == fftw_.end()) return std::nullopt;
  Figure best;
  bool had_as_many = false;
  for (const PeerTime& time : found->second) {
    if (time.threads > query.threads || time.ranks > query.ranks) continue;
    best = std::min(best.value_or(time.seconds), time.seconds);
    had_as_many = had_as_many || time.threads * time.ranks >= processors;
  }
  return had_as_many ? best : std::nullopt;
}

std::vector<std::size_t> Evidence::measured_sizes(DataType type) const {
  std::set<std::size_t> sizes;
  for (const Track& track : tracks_.at(static_cast<std::size_t>(type))) {
    for (const Observation& seen : track.observations) {
      if (seen.status == Status::ok) sizes.insert(seen.size);
    }
  }
  return {sizes.begin(), sizes.end()};
}

}  // namespace prismfft::harness::selection
