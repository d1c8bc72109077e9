#include "harness/selector/tuner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <random>
#include <set>
#include <stdexcept>

#include "fft/plan/aligned.hpp"
#include "fft/plan/inspect.hpp"
#include "fft/plan/planned_options.hpp"
#include "harness/selector/track.hpp"
#include "harness/timing/rounds.hpp"
#include "harness/timing/stopwatch.hpp"
#include "prismfft/transform.hpp"

namespace prismfft::harness::selection {
namespace {

constexpr std::size_t kRoundsBeforeDropping = 3;
constexpr int kMostRounds = 60;
constexpr double kDropBehind = 1.5;

/// The likeliest winners come first, since the budget may end before the list does.
std::vector<PlanOptions> tuning_options(const Problem& problem, int most_threads) {
  constexpr std::size_t kLongestDirectSum = 256;
  std::vector<PlanOptions> plans{{}};
  const bool is_smooth = is_smooth_fourier(problem);
  if (is_smooth && is_one_line(problem)) {
    const auto schedules = detail::radix_schedules(problem.shape.front(), problem.type);
    for (std::size_t index = 1; index < schedules.size(); ++index) {
      plans.push_back({.algorithm = kSmoothDefault, .radices = schedules[index]});
    }
  }
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    if (is_quadratic(algorithm) && std::ranges::max(lengths_of(problem)) > kLongestDirectSum)
      continue;
    if (algorithm == kRoughDefault && is_smooth) continue;  // several default transforms in one
    plans.push_back({algorithm});
  }
  std::vector<PlanOptions> options;
  std::set<std::string> recipes;
  for (PlanOptions plan : plans) {
    try {
      if (!recipes.insert(detail::planned_options(problem, plan).recipe).second) continue;
    } catch (const std::invalid_argument&) {
      continue;  // not a size that it takes
    }
    options.push_back(plan);
    for (plan.threads = most_threads; plan.threads > 1; plan.threads /= 2) options.push_back(plan);
  }
  return options;
}

struct TunedPlan {
  Result result;
  std::function<void()> transform{};
  double first_call_seconds = 0;
};

/// The arrays that every plan transforms, with the default's answer.
template <typename T>
class Workbench {
 public:
  explicit Workbench(const Work& work) : work_(work) {
    const Problem& problem = work.problem;
    const std::size_t parts = is_real(problem.type) ? 1 : 2;
    std::size_t spectrum_scalars = problem.kind == Kind::fourier ? 2 : parts;
    for (const std::size_t length : spectrum_shape(problem)) spectrum_scalars *= length;
    in_.resize(parts * array_points(problem));
    out_.resize(spectrum_scalars);
    std::minstd_rand random(in_.size());
    const T scale = T(1) / static_cast<T>(std::minstd_rand::max());
    for (T& value : in_) value = static_cast<T>(random()) * scale - T(0.5);
    if (!work.inverse) return;
    // Only a true spectrum of real data has one right inverse.
    Transform<T>(problem).forward(in_.data(), out_.data());
    in_.swap(out_);
  }

  TunedPlan enter(const PlanOptions& options) {
    const Stopwatch watch;
    const Transform<T> made(work_.problem, options);
    TunedPlan plan{{.what = {.block = "tune",
                             .algorithm = std::string(name_of(options.algorithm)),
                             .problem = work_.problem,
                             .recipe = radices_text(options.radices),
                             .inverse = work_.inverse,
                             .mode = options.threads > 1 ? Mode::openmp : Mode::sequential,
                             .threads = options.threads},
                    .planning_seconds = watch.seconds(),
                    .memory_bytes = made.plan_bytes() + made.scratch_bytes(),
                    .plan_bytes = made.plan_bytes(),
                    .scratch_bytes = made.scratch_bytes(),
                    .recipe = made.options().recipe,
                    .threads_used = made.options().threads}};
    plan.transform = [made, inverse = work_.inverse, in = in_.data(), out = out_.data()] {
      inverse ? made.inverse(in, out) : made.forward(in, out);
    };
    std::ranges::fill(out_, T(0));
    const Stopwatch first_call;
    plan.transform();
    plan.first_call_seconds = first_call.seconds();
    if (expected_.empty()) expected_.assign(out_.begin(), out_.end());
    if (const double gap = gap_from_default(); !(gap < (sizeof(T) == 4 ? 1e-3 : 1e-10))) {
      plan.result.status = Status::wrong;
      plan.result.reason = fmt::format("differs from the default's answer by {:.2g}", gap);
    }
    return plan;
  }

 private:
  double gap_from_default() const {
    double gap = 0;
    double total = 0;
    for (std::size_t i = 0; i < out_.size(); ++i) {
      gap += std::norm(out_[i] - expected_[i]);
      total += std::norm(expected_[i]);
    }
    return std::sqrt(gap / total);
  }

  Work work_;
  detail::AlignedVector<T> in_;
  detail::AlignedVector<T> out_;
  std::vector<T> expected_;
};

/// The default, which is first, always stays: every winner is judged against it.
bool is_straggler(std::span<const Entrant> entrants, std::size_t index) {
  if (index == 0 || entrants[index].samples.size() < kRoundsBeforeDropping) return false;
  const double own = std::ranges::min(entrants[index].samples);
  return std::ranges::any_of(entrants, [&](const Entrant& other) {
    return !other.samples.empty() && kDropBehind * std::ranges::min(other.samples) < own;
  });
}

/// The loop is not Google Benchmark's, whose registry would be shared with the user's program.
void sample_plans(std::span<TunedPlan> plans, const Effort& effort, const Stopwatch& watch) {
  std::vector<Entrant> entrants;
  entrants.reserve(plans.size());
  for (const TunedPlan& plan : plans) entrants.push_back({effort, plan.first_call_seconds});
  run_rounds(entrants, [&](std::size_t index, std::int64_t warm_up, std::int64_t calls) -> Figure {
    const TunedPlan& plan = plans[index];
    const double expected = calls > 1 ? effort.sample_seconds : plan.first_call_seconds;
    if (plan.result.status != Status::ok || is_straggler(entrants, index) ||
        watch.seconds() + 2 * expected > effort.budget_seconds) {
      return std::nullopt;
    }
    for (std::int64_t call = 0; call < warm_up; ++call) plan.transform();
    const Stopwatch sample;
    for (std::int64_t call = 0; call < calls; ++call) plan.transform();
    return sample.seconds() / static_cast<double>(calls);
  });
  for (std::size_t index = 0; index < plans.size(); ++index) {
    plans[index].result.samples = std::move(entrants[index].samples);
    plans[index].result.iterations = entrants[index].calls;
    summarise_samples(plans[index].result);
  }
}

template <typename T>
std::vector<Result> tune_in_precision(const Work& work, int most_threads, double budget) {
  const Stopwatch watch;
  const Effort effort{.precision = 0.005,
                      .budget_seconds = budget,
                      .sample_seconds = std::clamp(budget / 1000, 2e-5, 1e-3),
                      .max_samples = kMostRounds};
  const auto memory_limit = static_cast<double>(detail::usable_memory_bytes()) / 4;
  Workbench<T> bench(work);
  std::vector<TunedPlan> plans;
  double dearest_entry = 0;
  double round_seconds = 0;
  double memory = 0;
  for (const PlanOptions& options : tuning_options(work.problem, most_threads)) {
    // Room is kept for a plan twice as dear as any so far, and for everyone's first rounds.
    const double begun = watch.seconds();
    const bool no_room =
        begun + 2 * dearest_entry + (1 + effort.min_samples) * round_seconds > budget;
    if (!plans.empty() && (no_room || memory > memory_limit)) break;
    const TunedPlan& plan = plans.emplace_back(bench.enter(options));
    dearest_entry = std::max(dearest_entry, watch.seconds() - begun);
    round_seconds +=
        plan.first_call_seconds + std::max(plan.first_call_seconds, effort.sample_seconds);
    memory += plan.result.memory_bytes.value_or(0);
  }
  sample_plans(plans, effort, watch);
  std::vector<Result> results;
  for (TunedPlan& plan : plans) {
    // A sample or two is no evidence, and would displace an earlier, sounder measurement.
    if (plan.result.status != Status::ok || plan.result.samples.size() >= kRoundsBeforeDropping) {
      results.push_back(std::move(plan.result));
    }
  }
  return results;
}

}  // namespace

std::vector<Result> tune_work(const Work& work, int most_threads, double budget_seconds) {
  // Planning, filling the arrays and a few calls, on a slow core. A running transform cannot be
  // stopped, so this has to be judged before the first one starts.
  constexpr double kSetUpSecondsPerPointAndPass = 8e-9;
  const auto points = static_cast<double>(array_points(work.problem));
  const double transforms =
      default_arrangement(work.problem).options.algorithm == kSmoothDefault ? 1 : 5;
  const double set_up = kSetUpSecondsPerPointAndPass * transforms * points * std::log2(points);
  if (set_up > budget_seconds) return {};
  const bool single = is_single_precision(work.problem.type);
  detail::require_memory(points * (single ? 8 : 16) * 4 * transforms,
                         fmt::format("tuning {} points", array_points(work.problem)));
  return single ? tune_in_precision<float>(work, most_threads, budget_seconds)
                : tune_in_precision<double>(work, most_threads, budget_seconds);
}

}  // namespace prismfft::harness::selection
