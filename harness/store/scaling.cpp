#include "harness/store/scaling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>
#include <tuple>

#include "harness/store/algorithm_traits.hpp"
#include "support/text.hpp"

namespace prismfft::harness {
namespace {

constexpr std::string_view kOwnBaseline = "sequential";
constexpr std::string_view kBestBaseline = "best";

int processors_of(const Case& measured) { return measured.ranks * measured.threads; }

bool can_be_baseline(const Result& result) {
  const Case& measured = result.what;
  return is_timed(result) && !result.oversubscribed && measured.slowdowns.empty() &&
         processors_of(measured) == 1 && (measured.is_batch() || measured.mode == Mode::sequential);
}

std::string exact_work_key(const Case& measured) {
  if (measured.is_batch()) return "inputs " + measured.inputs;
  return label_of(measured.problem);
}

/// Weak scaling may shrink any of the dimensions, so only their number and product must match.
std::string amount_key(const Case& measured, std::size_t count, std::size_t points) {
  return fmt::format("{} of {} in {} along {}", count, points, axes_of(measured.problem).size(),
                     axes_text(measured.problem));
}

/// Transforms in the batch, or files of the analysis.
std::size_t item_count(const Result& result) {
  return result.what.is_batch() ? static_cast<std::size_t>(result.files.value_or(0))
                                : batch_of(result.what.problem);
}

double scaled_work(const Result& result) {
  if (result.what.is_batch()) return result.input_bytes.value_or(result.files.value_or(0));
  const auto points = static_cast<double>(points_of(result.what.problem));
  double per_point = std::log2(points);
  if (is_quadratic(own_algorithm(result.what).value_or(Algorithm::automatic))) {
    per_point = 0;
    for (const std::size_t length : lengths_of(result.what.problem)) {
      per_point += static_cast<double>(length);
    }
  }
  return static_cast<double>(batch_of(result.what.problem)) * points * per_point;
}

Scaling scaling_of(double speedup, int processors) {
  Scaling scaling{speedup, speedup / processors};
  if (processors > 1) {
    scaling.serial_fraction = (1 / speedup - 1.0 / processors) / (1 - 1.0 / processors);
  }
  return scaling;
}

}  // namespace

Baselines::Baselines(std::span<const Run> runs, std::string_view name)
    : name_(support::lower_case(name)) {
  std::set<std::string> names{std::string(kOwnBaseline), std::string(kBestBaseline)};
  std::unordered_map<std::string, std::size_t> platform_numbers;
  for (const Run& run : runs) {
    platforms_[&run] =
        platform_numbers.emplace(platform_key(run.info.platform), platform_numbers.size())
            .first->second;
    series_[run.info.series].push_back(&run);
    for (const Result& result : run.results) {
      const Case& measured = result.what;
      if (!can_be_baseline(result)) continue;
      if (!measured.is_batch()) names.insert(measured.algorithm);
      const bool named = name_ == kBestBaseline ? own_algorithm(measured).has_value()
                                                : name_ == measured.algorithm;
      if (!named && name_ != kOwnBaseline && !measured.is_batch()) continue;
      for (const std::string& work :
           {exact_work_key(measured),
            amount_key(measured, item_count(result), points_of(measured.problem))}) {
        entries_[key_for(run, measured, measured.variant, work)].push_back({&run, &result});
      }
    }
  }
  if (names.contains(name_)) return;
  throw std::invalid_argument(
      fmt::format("these results have no sequential baseline '{}'; choose from {}", name_,
                  support::joined(names)));
}

std::string Baselines::key_for(const Run& run, const Case& measured, std::string_view variant,
                               const std::string& work) const {
  const std::string key = fmt::format("{}|{}|{}|", platforms_.at(&run), variant, work);
  if (measured.is_batch()) return fmt::format("{}{}|{}", key, measured.analysis, measured.method);
  const bool own = name_ == kOwnBaseline;
  return fmt::format("{}{}|{}|{}|{}|{}", key, name_of(measured.problem.type),
                     name_of(measured.problem.kind), measured.inverse,
                     own ? measured.algorithm : "", own ? name_of(measured.form) : "");
}

std::span<const Baselines::Entry> Baselines::nearest_entries(const Run& run,
                                                             const std::string& key) const {
  const auto found = entries_.find(key);
  if (found == entries_.end()) return {};
  const auto entries_of = [&](const Run* one) {
    // Clang 14 cannot compile the subrange that equal_range returns.
    return std::span<const Entry>(std::ranges::lower_bound(found->second, one, {}, &Entry::run),
                                  std::ranges::upper_bound(found->second, one, {}, &Entry::run));
  };
  std::span<const Entry> nearest = entries_of(&run);
  const std::vector<const Run*>& series = series_.at(run.info.series);
  for (auto other = series.rbegin(); nearest.empty() && other != series.rend(); ++other) {
    nearest = entries_of(*other);
  }
  return nearest.empty() ? entries_of(found->second.back().run) : nearest;
}

const Result* Baselines::find(const Run& run, const Case& measured, const std::string& work) const {
  auto entries = nearest_entries(run, key_for(run, measured, measured.variant, work));
  if (entries.empty()) entries = nearest_entries(run, key_for(run, measured, "", work));
  if (entries.empty()) return nullptr;
  const auto merit = [&](const Entry& entry) {
    const Case& other = entry.result->what;
    const bool own = name_ == kOwnBaseline;
    const bool plain = other.recipe.empty() && other.form == Form::vector;
    return std::tuple(own && other == measured, own && other.recipe == measured.recipe,
                      name_ != kBestBaseline && plain, -entry.result->seconds.value_or(0));
  };
  const Result* best = std::ranges::max_element(entries, {}, merit)->result;
  // That ratio would credit the ranks with the arithmetic that the two passes save.
  const bool unlike = is_four_step_dft(measured) && best->what.algorithm == measured.algorithm;
  return unlike ? nullptr : best;
}

Scaling Baselines::strong(const Run& run, const Result& result) const {
  if (!is_timed(result)) return {};
  const Result* baseline = find(run, result.what, exact_work_key(result.what));
  if (baseline == nullptr) return {};
  return scaling_of(baseline->seconds.value_or(0) / result.seconds.value_or(0),
                    processors_of(result.what));
}

Scaling Baselines::weak(const Run& run, const Result& result) const {
  const auto processors = static_cast<std::size_t>(processors_of(result.what));
  if (!is_timed(result) || processors == 1) return {};
  const std::size_t count = item_count(result);
  const std::size_t points = points_of(result.what.problem);
  const Result* baseline = nullptr;
  if (points != 0 && points % processors == 0) {
    baseline = find(run, result.what, amount_key(result.what, count, points / processors));
  }
  if (baseline == nullptr && count % processors == 0) {
    baseline = find(run, result.what, amount_key(result.what, count / processors, points));
  }
  if (baseline == nullptr || scaled_work(*baseline) <= 0) return {};
  // Both are weighed as the baseline's algorithm would be, to estimate its time for the whole.
  Result whole{.what = result.what, .files = result.files, .input_bytes = result.input_bytes};
  whole.what.algorithm = baseline->what.algorithm;
  const double alone = baseline->seconds.value_or(0) * scaled_work(whole) / scaled_work(*baseline);
  return scaling_of(alone / result.seconds.value_or(0), processors_of(result.what));
}

}  // namespace prismfft::harness
