#include "harness/compare/compare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <stdexcept>
#include <unordered_map>

#include "harness/store/reader.hpp"
#include "harness/store/show.hpp"
#include "harness/store/statistics.hpp"

namespace prismfft::harness {
namespace {

struct ResultPair {
  const Result* older;
  const Result* newer;
  double drift = 1;  ///< see note_drift()

  bool timed() const { return is_timed(*older) && is_timed(*newer); }
  bool parallel() const { return newer->what.ranks * newer->what.threads > 1; }
  double ratio() const { return newer->seconds.value_or(0) / older->seconds.value_or(1); }
};

/// Samples within a run share its memory layout and its neighbours on the machine, so they scatter
/// less than runs do. Most cases do not change, so the scatter of all the ratios measures that
/// larger noise. The cap keeps many real changes from hiding each other. Parallel cases scatter
/// more, as they depend on where their processors land, so each kind is judged by its own.
double threshold_from_scatter(std::span<const ResultPair> pairs, bool parallel) {
  constexpr double kLeast = 0.05;
  const double most = parallel ? 0.5 : 0.25;
  constexpr double kThreeSigmasInMedianDeviations = 3 * 1.4826;
  constexpr std::size_t kFewestCases = 8;
  std::vector<double> changes;
  for (const ResultPair& pair : pairs) {
    if (pair.timed() && pair.parallel() == parallel) changes.push_back(std::log(pair.ratio()));
  }
  if (changes.size() < kFewestCases) return 2 * kLeast;
  const double centre = median_interval(changes).median;
  for (double& change : changes) change = std::abs(change - centre);
  const double scatter = kThreeSigmasInMedianDeviations * median_interval(changes).median;
  return std::clamp(std::expm1(scatter), kLeast, most);
}

/// The cases of one size and type are timed together. If most of several algorithms moved there,
/// and further than cases did elsewhere, it was the machine that changed speed for a while.
void note_drift(std::span<ResultPair> pairs) {
  constexpr std::size_t kFewestAlgorithms = 4;
  struct Moment {
    std::set<std::string> algorithms;
    std::vector<double> ratios;
    double drift = 1;
  };
  const auto moment_key = [](const Case& what) {
    return key_of({.problem = what.problem, .inverse = what.inverse});
  };
  std::map<std::string, Moment> moments;
  std::vector<double> ratios;
  for (const ResultPair& pair : pairs) {
    if (!pair.timed() || pair.parallel()) continue;
    Moment& moment = moments[moment_key(pair.newer->what)];
    moment.algorithms.insert(pair.newer->what.algorithm);
    moment.ratios.push_back(ratios.emplace_back(pair.ratio()));
  }
  if (ratios.empty()) return;
  const double overall = median_interval(ratios).median;
  for (auto& [key, moment] : moments) {
    if (moment.algorithms.size() < kFewestAlgorithms) continue;
    moment.drift = median_interval(moment.ratios).median / overall;
  }
  for (ResultPair& pair : pairs) pair.drift = moments[moment_key(pair.newer->what)].drift;
}

struct PairVerdict {
  Figure ratio{};
  Figure low{};
  Figure high{};
  Figure p_value{};
  bool significant = false;
  std::string change{};
};

PairVerdict judge_pair(const ResultPair& pair, double threshold) {
  constexpr double kSignificance = 0.001;
  constexpr std::size_t kSamplesForInterval = 6;
  const Result& older = *pair.older;
  const Result& newer = *pair.newer;
  if (!pair.timed()) {
    const std::string_view now = status_name(newer.status);
    if (older.status == newer.status) return {.change = fmt::format("still {}", now)};
    return {.change = fmt::format("{} to {}", status_name(older.status), now)};
  }
  const double ratio = pair.ratio();
  const auto bound = [](const Result& result, Figure end) {
    return end.value_or(result.seconds.value_or(1));
  };
  const double low = bound(newer, newer.seconds_low) / bound(older, older.seconds_high);
  const double high = bound(newer, newer.seconds_high) / bound(older, older.seconds_low);
  const double p_value = rank_sum_p_value(older.samples, newer.samples);
  // A few samples give no true interval, so their whole range must clear the threshold.
  const bool few = std::min(older.samples.size(), newer.samples.size()) < kSamplesForInterval;
  const double clearance = few ? 1 + threshold : 1;
  const bool apart = low > clearance || high < 1 / clearance || p_value < kSignificance;
  const auto is_past = [&](double moved) {
    return (ratio < 1 ? 1 / moved : moved) > 1 + threshold;
  };
  if (!apart || !is_past(ratio)) return {ratio, low, high, p_value, false, "same"};
  if (!is_past(ratio / pair.drift)) return {ratio, low, high, p_value, false, "drift"};
  return {ratio, low, high, p_value, true, ratio < 1 ? "faster" : "slower"};
}

support::Record pair_record(const ResultPair& pair, const PairVerdict& verdict, bool brief) {
  support::Record record = case_record(pair.newer->what);
  record.push_back({"oversubscribed", pair.older->oversubscribed || pair.newer->oversubscribed});
  record.push_back({"old_seconds", real_value(pair.older->seconds)});
  record.push_back({"new_seconds", real_value(pair.newer->seconds)});
  record.push_back({"ratio", real_value(verdict.ratio)});
  if (!brief) {
    record.push_back({"ratio_low", real_value(verdict.low)});
    record.push_back({"ratio_high", real_value(verdict.high)});
    record.push_back({"p_value", real_value(verdict.p_value)});
  }
  record.push_back({"significant", verdict.significant});
  record.push_back({"change", verdict.change});
  return record;
}

}  // namespace

Comparison compare_runs(std::span<const Run> older, std::span<const Run> newer,
                        const CompareOptions& options) {
  std::unordered_map<std::string, const Result*> old_cases;
  for (const auto& [run, result] : latest_results(older, false)) {
    old_cases[key_of(result->what)] = result;
  }
  const std::vector<StoredResult> new_cases = latest_results(newer, false);
  std::vector<ResultPair> pairs;
  for (const auto& [run, result] : new_cases) {
    const auto found = old_cases.find(key_of(result->what));
    if (found != old_cases.end()) pairs.push_back({found->second, result});
  }
  if (pairs.empty()) {
    throw std::runtime_error(
        fmt::format("none of the {} old cases is among the {} new ones; run one sweep for both",
                    old_cases.size(), new_cases.size()));
  }

  const auto differences = platform_differences(
      older.back().info.platform, newer.back().info.platform, "in the old", "in the new");
  // Between machines, all algorithms may truly differ more at one size than at another.
  if (differences.empty()) note_drift(pairs);

  Comparison comparison;
  const double threshold = options.threshold.value_or(threshold_from_scatter(pairs, false));
  const double parallel_threshold = options.threshold.value_or(threshold_from_scatter(pairs, true));
  std::map<std::string, std::size_t> counts;
  std::size_t timed = 0;
  double log_sum = 0;
  for (const ResultPair& pair : pairs) {
    const PairVerdict verdict = judge_pair(pair, pair.parallel() ? parallel_threshold : threshold);
    comparison.records.push_back(pair_record(pair, verdict, options.brief));
    ++counts[verdict.change];
    timed += verdict.ratio ? 1 : 0;
    log_sum += std::log(verdict.ratio.value_or(1));
  }
  constexpr std::string_view kAlwaysShown[] = {"ratio", "significant"};
  if (options.brief) shorten_for_table(comparison.records, kAlwaysShown);

  if (!differences.empty()) {
    comparison.notes.push_back("The platforms differ: " + joined_text(differences) + ".");
  }
  if (timed > 0) {
    std::string least = fmt::format("{:.3g}%", 100 * threshold);
    if (parallel_threshold != threshold && std::ranges::any_of(pairs, &ResultPair::parallel)) {
      least += fmt::format(" ({:.3g}% in parallel)", 100 * parallel_threshold);
    }
    comparison.notes.push_back(
        fmt::format("{} faster, {} slower and {} the same within noise or {}; geometric mean "
                    "ratio {:.3f}.",
                    counts["faster"], counts["slower"], counts["same"], least,
                    std::exp(log_sum / static_cast<double>(timed))));
  }
  if (counts.contains("drift")) {
    comparison.notes.push_back(
        fmt::format("{} more moved with the other algorithms of their size, as on a busy machine.",
                    counts["drift"]));
  }
  if (pairs.size() < std::max(old_cases.size(), new_cases.size())) {
    comparison.notes.push_back(
        fmt::format("Left out: {} cases only in the old, {} only in the new.",
                    old_cases.size() - pairs.size(), new_cases.size() - pairs.size()));
  }
  return comparison;
}

}  // namespace prismfft::harness
