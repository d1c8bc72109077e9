#include "harness/selector/evidence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

#include "fft/plan/limits.hpp"

namespace prismfft::harness::selection {
namespace {

bool is_plain_transform(const Result& result) {
  const Case& measured = result.what;
  const std::size_t size = array_points(measured.problem);
  return size > 0 && size <= detail::kMaxPoints && measured.variant.empty() &&
         measured.slowdowns.empty() && !result.oversubscribed && result.status != Status::skipped &&
         (result.status != Status::ok || is_timed(result));
}

double octaves_apart(std::size_t one, std::size_t other) {
  return std::abs(std::log2(static_cast<double>(one) / static_cast<double>(other)));
}

}  // namespace

bool Evidence::FamilyKey::operator<(const FamilyKey& other) const {
  const auto parts = [](const FamilyKey& key) {
    return std::tie(key.type, key.kind, key.rank, key.axes, key.inverse, key.standard, key.shape);
  };
  return parts(*this) < parts(other);
}

Evidence::FamilyKey Evidence::family_key(const Problem& problem, bool inverse) {
  FamilyKey key{problem.type, problem.kind, problem.shape.size(), problem.axes, inverse};
  if (is_one_line(problem)) return key;
  key.standard = default_arrangement(problem).options.algorithm;
  key.shape = problem.shape;
  return key;
}

Evidence::Evidence(std::span<const Run> runs, const support::Record& platform) {
  std::map<FamilyKey, std::vector<RunResult>> ours;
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
      const Case& what = result.what;
      if (!is_plain_transform(result)) continue;
      if (what.algorithm == "fftw" || what.algorithm == "fftw-mpi") note_fftw(result);
      if (own_algorithm(what))
        ours[family_key(what.problem, what.inverse)].push_back({&result, id});
    }
  }
  if (!run_ids_.empty()) mismatches_.clear();
  for (const auto& [key, results] : ours) {
    Family& family = families_[key];
    family.tracks = tracks_of(results);
    family.index = key.rank == 1 ? TrackIndex(family.tracks, key.type) : TrackIndex(family.tracks);
  }
}

const Evidence::Family* Evidence::nearest_family(const Problem& problem, bool inverse) const {
  FamilyKey key = family_key(problem, inverse);
  key.shape.clear();
  const auto first = families_.lower_bound(key);
  key.shape = {detail::kMaxPoints + 1};
  const auto last = families_.lower_bound(key);
  const Family* nearest = nullptr;
  double least = HUGE_VAL;
  for (auto like = first; like != last; ++like) {
    if (like->second.tracks.empty()) continue;
    const std::vector<std::size_t>& shape = like->first.shape;
    double distance = 0;
    for (std::size_t axis = 0; axis < shape.size(); ++axis) {
      distance += octaves_apart(shape[axis], problem.shape[axis]);
    }
    if (distance >= least) continue;
    least = distance;
    nearest = &like->second;
  }
  return nearest;
}

Evidence::Match Evidence::match(const Work& work) const {
  const auto own = families_.find(family_key(work.problem, work.inverse));
  const bool is_own = own != families_.end() && !own->second.tracks.empty();
  const Family* family = is_own ? &own->second : nearest_family(work.problem, work.inverse);
  if (family == nullptr && work.inverse) family = nearest_family(work.problem, false);
  if (family == nullptr) return {};
  return {family->index.near(array_points(work.problem)), is_own && !work.is_approximate};
}

void Evidence::note_fftw(const Result& result) {
  if (!is_timed(result)) return;
  const Case& measured = result.what;
  std::vector<PeerTime>& times = families_[family_key(measured.problem, measured.inverse)]
                                     .fftw[array_points(measured.problem)];
  std::erase_if(times, [&](const PeerTime& older) {
    return older.threads == measured.threads && older.ranks == measured.ranks;
  });
  times.push_back({measured.threads, measured.ranks, result.seconds.value_or(0)});
}

Figure Evidence::fftw_seconds(const Query& query, int processors) const {
  const Work work = work_of(query);
  const auto family = families_.find(family_key(work.problem, work.inverse));
  if (family == families_.end() || work.is_approximate) return std::nullopt;
  const auto found = family->second.fftw.find(array_points(work.problem));
  if (found == family->second.fftw.end()) return std::nullopt;
  Figure best;
  bool had_as_many = false;
  for (const PeerTime& time : found->second) {
    if (time.threads > query.threads || time.ranks > query.ranks) continue;
    best = std::min(best.value_or(time.seconds), time.seconds);
    had_as_many = had_as_many || time.threads * time.ranks >= processors;
  }
  return had_as_many ? best : std::nullopt;
}

std::vector<Work> Evidence::measured_work() const {
  std::vector<Work> measured;
  for (const auto& [key, family] : families_) {
    std::set<std::size_t> sizes;
    for (const Track& track : family.tracks) {
      for (const Observation& seen : track.observations) {
        if (seen.status == Status::ok) sizes.insert(seen.size);
      }
    }
    for (const std::size_t size : sizes) {
      measured.push_back(
          {{key.rank == 1 ? std::vector{size} : key.shape, key.axes, key.type, key.kind},
           key.inverse});
    }
  }
  return measured;
}

}  // namespace prismfft::harness::selection
