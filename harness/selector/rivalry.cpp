#include "harness/selector/rivalry.hpp"

#include <algorithm>
#include <cmath>

#include "harness/store/statistics.hpp"

namespace prismfft::harness::selection {
namespace {

constexpr double kLeastGain = 1.02;
constexpr double kRivalSignificance = 0.05;
constexpr std::size_t kLeastPairs = 6;

std::vector<double> log_ratios_by_round(const Result& rival, const Result& standard) {
  std::vector<double> ratios;
  const std::size_t rounds = std::min(rival.samples.size(), standard.samples.size());
  ratios.reserve(rounds);
  for (std::size_t round = 0; round < rounds; ++round) {
    const double ratio = rival.samples[round] / standard.samples[round];
    if (std::isnormal(ratio) && ratio > 0) ratios.push_back(std::log(ratio));
  }
  return ratios;
}

}  // namespace

void DefaultTimings::add(const RunResult& timing) {
  timings_[array_points(timing.result->what.problem)].push_back(timing);
}

Standing DefaultTimings::standing_of(const Result& rival, const std::string* run) const {
  const double seconds = rival.seconds.value_or(0);
  const auto found = timings_.find(array_points(rival.what.problem));
  if (found == timings_.end()) return {seconds};
  const Result& latest = *found->second.back().result;
  const double latest_seconds = latest.seconds.value_or(0);
  const auto beside = std::ranges::lower_bound(found->second, run, {}, &RunResult::run);
  const bool same_run = beside != found->second.end() && beside->run == run;
  const Result& standard = same_run ? *beside->result : latest;

  const std::vector<double> ratios =
      same_run ? log_ratios_by_round(rival, standard) : std::vector<double>();
  const bool paired = ratios.size() >= kLeastPairs;
  const double ratio =
      paired ? std::exp(median_interval(ratios).median) : seconds / standard.seconds.value_or(1);
  Standing standing{latest_seconds * ratio};
  if (ratio * kLeastGain > 1 || seconds >= latest_seconds) return standing;
  standing.beats_default = (rival.seconds_high && rival.seconds_high < standard.seconds_low) ||
                           (paired && signed_rank_p_value(ratios) < kRivalSignificance);
  return standing;
}

}  // namespace prismfft::harness::selection
