#include "harness/selector/tuner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <random>

#include "fft/plan/aligned.hpp"
#include "fft/plan/inspect.hpp"
#include "harness/measure/stopwatch.hpp"
#include "harness/selector/evidence.hpp"
#include "prismfft/fft.hpp"

namespace prismfft::harness::selection {
namespace {

constexpr std::size_t kLeastRounds = 6;  // the fewest samples that give a 95% interval
constexpr std::size_t kRoundsBeforeDropping = 3;
constexpr std::size_t kMostRounds = 60;
constexpr double kDropBehind = 1.5;

/// The likeliest winners come first, since the budget may end before the list does.
std::vector<PlanOptions> tuning_options(const Query& query, int cores) {
  constexpr std::size_t kLargestDft = 256;
  const Algorithm standard = default_arrangement(query.size).options.algorithm;
  std::vector<int> thread_counts{1};
  for (int threads = std::min(query.threads, cores); threads > 1; threads /= 2) {
    thread_counts.push_back(threads);
  }
  std::vector<PlanOptions> options;
  options.reserve(thread_counts.size());
  for (const int threads : thread_counts) options.push_back({standard, threads});
  if (standard == Algorithm::mixed_radix) {
    const auto schedules = detail::radix_schedules(query.size, query.type);
    for (std::size_t index = 1; index < schedules.size(); ++index) {
      for (const int threads : thread_counts) {
        options.push_back({standard, threads, Form::vector, schedules[index]});
      }
    }
  }
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    if (algorithm == standard || !accepts(algorithm, query.size)) continue;
    if (algorithm == Algorithm::dft && query.size > kLargestDft) continue;
    if (algorithm == Algorithm::bluestein) continue;  // several default transforms in one
    for (const int threads : thread_counts) options.push_back({algorithm, threads});
  }
  return options;
}

struct Entrant {
  Result result;
  std::function<void()> transform;  ///< empty once it has dropped out
  std::size_t iterations = 1;

  double best() const { return std::ranges::min(result.samples); }
  double round_seconds() const { return best() * static_cast<double>(iterations); }
};

/// The arrays that every entrant transforms, with the default's answer.
template <typename T>
class Workbench {
 public:
  explicit Workbench(const Query& query)
      : query_(query),
        bins_(is_real(query.type) ? query.size / 2 + 1 : query.size),
        signal_(is_real(query.type) ? query.size : 2 * query.size),
        spectrum_(bins_) {
    std::minstd_rand random(query.size);
    const T scale = T(1) / static_cast<T>(std::minstd_rand::max());
    for (T& value : signal_) value = static_cast<T>(random()) * scale - T(0.5);
  }

  Entrant enter(const PlanOptions& options) {
    Entrant entrant;
    entrant.result.what = {.block = "tune",
                           .algorithm = std::string(name_of(options.algorithm)),
                           .problem = {.shape = {query_.size}, .type = query_.type},
                           .recipe = radices_text(options.radices),
                           .mode = options.threads > 1 ? Mode::openmp : Mode::sequential,
                           .threads = options.threads};
    if (is_real(query_.type)) {
      plan<RealPlan<T>>(entrant, options, std::span<const T>(signal_));
    } else {
      const auto* points = reinterpret_cast<const std::complex<T>*>(signal_.data());
      plan<Plan<T>>(entrant, options, std::span(points, query_.size));
    }
    std::ranges::fill(spectrum_, T(0));
    entrant.transform();
    if (expected_.empty()) expected_.assign(spectrum_.begin(), spectrum_.end());
    if (const double gap = gap_from_default(); !(gap < (sizeof(T) == 4 ? 1e-3 : 1e-10))) {
      entrant.result.status = Status::wrong;
      entrant.result.reason = fmt::format("differs from the default's answer by {:.2g}", gap);
      entrant.transform = nullptr;
    }
    return entrant;
  }

 private:
  template <typename AnyPlan, typename Signal>
  void plan(Entrant& entrant, const PlanOptions& options, Signal signal) {
    const Stopwatch watch;
    const AnyPlan made(query_.size, options);
    entrant.result.planning_seconds = watch.seconds();
    entrant.result.plan_bytes = made.plan_bytes();
    entrant.result.scratch_bytes = made.scratch_bytes();
    entrant.result.memory_bytes = made.plan_bytes() + made.scratch_bytes();
    entrant.transform = [made, signal, spectrum = std::span(spectrum_)] {
      made.forward(signal, spectrum);
    };
  }

  double gap_from_default() const {
    double gap = 0;
    double total = 0;
    for (std::size_t bin = 0; bin < bins_; ++bin) {
      gap += std::norm(spectrum_[bin] - expected_[bin]);
      total += std::norm(expected_[bin]);
    }
    return std::sqrt(gap / total);
  }

  Query query_;
  std::size_t bins_;
  detail::AlignedVector<T> signal_;
  detail::AlignedVector<std::complex<T>> spectrum_;
  std::vector<std::complex<T>> expected_;
};

double time_calls(const Entrant& entrant) {
  const Stopwatch watch;
  for (std::size_t call = 0; call < entrant.iterations; ++call) entrant.transform();
  return watch.seconds();
}

void take_sample(Entrant& entrant) {
  // The entrant before has put this one's tables out of the cache and its threads to sleep.
  if (entrant.iterations > 1) entrant.transform();
  entrant.result.samples.push_back(time_calls(entrant) / static_cast<double>(entrant.iterations));
}

/// Finds how many calls fill a sample, and takes the first.
void calibrate(Entrant& entrant, double sample_seconds) {
  double seconds = time_calls(entrant);
  for (; seconds < sample_seconds / 2; seconds = time_calls(entrant)) entrant.iterations *= 2;
  entrant.result.iterations = entrant.iterations;
  entrant.result.samples.push_back(seconds / static_cast<double>(entrant.iterations));
}

/// The default, which is first, always stays: every winner is judged against it.
void drop_stragglers(std::vector<Entrant>& entrants) {
  double best = entrants.front().best();
  for (const Entrant& entrant : entrants) {
    if (entrant.transform) best = std::min(best, entrant.best());
  }
  for (Entrant& entrant : std::span(entrants).subspan(1)) {
    if (entrant.transform && entrant.best() > kDropBehind * best) entrant.transform = nullptr;
  }
}

void run_rounds(std::vector<Entrant>& entrants, const Stopwatch& watch, double budget) {
  std::minstd_rand random(entrants.size());
  double last_round = 0;
  for (std::size_t round = 1; round < kMostRounds; ++round) {
    if (round >= kRoundsBeforeDropping) drop_stragglers(entrants);
    std::vector<Entrant*> order;
    double expected = 0;
    for (Entrant& entrant : entrants) {
      if (!entrant.transform) continue;
      order.push_back(&entrant);
      expected += entrant.round_seconds();
    }
    const double begun = watch.seconds();
    if (begun + std::max(1.5 * expected, last_round) > budget) return;
    std::shuffle(order.begin(), order.end(), random);
    for (Entrant* entrant : order) take_sample(*entrant);
    last_round = round < kRoundsBeforeDropping ? 0 : watch.seconds() - begun;
  }
}

template <typename T>
std::vector<Result> tune_in_precision(const Query& query, int cores, double budget) {
  const Stopwatch watch;
  const double sample_seconds = std::clamp(budget / 1000, 2e-5, 1e-3);
  const auto memory_limit = static_cast<double>(detail::usable_memory_bytes()) / 4;
  Workbench<T> bench(query);
  std::vector<Entrant> entrants;
  double dearest_entry = 0;
  double round_seconds = 0;
  double memory = 0;
  for (const PlanOptions& options : tuning_options(query, cores)) {
    // Room is kept for an entrant twice as dear as any so far, and for everyone's first rounds.
    const double begun = watch.seconds();
    const bool no_room = begun + 2 * dearest_entry + kLeastRounds * round_seconds > budget;
    if (!entrants.empty() && (no_room || memory > memory_limit)) break;
    Entrant& entrant = entrants.emplace_back(bench.enter(options));
    if (!entrant.transform) continue;
    calibrate(entrant, sample_seconds);
    dearest_entry = std::max(dearest_entry, watch.seconds() - begun);
    round_seconds += entrant.round_seconds();
    memory += entrant.result.memory_bytes.value_or(0);
  }
  if (entrants.front().transform) run_rounds(entrants, watch, budget);
  std::vector<Result> results;
  for (Entrant& entrant : entrants) {
    summarise_samples(entrant.result);
    // A sample or two is no evidence, and would displace an earlier, sounder measurement.
    if (entrant.result.status == Status::ok &&
        entrant.result.samples.size() < kRoundsBeforeDropping) {
      continue;
    }
    results.push_back(std::move(entrant.result));
  }
  return results;
}

}  // namespace

std::vector<Result> tune_size(const Query& query, int cores, double budget_seconds) {
  // Planning, filling the arrays and a few calls, on a slow core. A running transform cannot be
  // stopped, so this has to be judged before the first one starts.
  constexpr double kSetUpSecondsPerPointAndPass = 8e-9;
  const auto points = static_cast<double>(query.size);
  const double transforms = accepts(Algorithm::mixed_radix, query.size) ? 1 : 5;
  const double set_up = kSetUpSecondsPerPointAndPass * transforms * points * std::log2(points);
  if (set_up > budget_seconds) return {};
  const bool single = is_single_precision(query.type);
  detail::require_memory(points * (single ? 8 : 16) * 4 * transforms,
                         fmt::format("tuning {} points", query.size));
  return single ? tune_in_precision<float>(query, cores, budget_seconds)
                : tune_in_precision<double>(query, cores, budget_seconds);
}

}  // namespace prismfft::harness::selection
