#include "harness/measure/forecast.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "batch/engine/runner.hpp"
#include "batch/jobs/analyses.hpp"
#include "fft/plan/algorithm_table.hpp"
#include "harness/measure/batch_inputs.hpp"
#include "harness/store/algorithm_traits.hpp"
#include "harness/timing/stopwatch.hpp"
#include "prismfft/fft.hpp"

namespace prismfft::harness {
namespace {

constexpr std::size_t kForecastSize = 1024;  // every algorithm takes it
constexpr double kCheckSecondsPerPoint = 1e-7;
constexpr double kTracedInstructionSeconds = 2e-5;

// Points over the whole batch, in a type that cannot overflow.
double total_points(const Problem& problem) {
  double points = 1;
  for (const std::size_t size : problem.shape) points *= static_cast<double>(size);
  return points;
}

bool is_convolved(const Problem& problem) {
  return is_one_line(problem) &&
         detail::entry_for(Algorithm::automatic, problem.shape.front()).algorithm == kRoughDefault;
}

template <typename T>
double fastest_forecast_call(Algorithm algorithm, Form form) {
  const Plan<T> plan(kForecastSize, {.algorithm = algorithm, .form = form});
  const std::vector<std::complex<T>> in(kForecastSize, 1);
  std::vector<std::complex<T>> out(kForecastSize);
  double fastest = HUGE_VAL;
  for (int attempt = 0; attempt < 5; ++attempt) {
    const Stopwatch watch;
    plan.forward(in, out);
    fastest = std::min(fastest, watch.seconds());
  }
  return fastest;
}

/// A [[library]] is taken to plan as FFTW does.
bool measures_plans(const Trial& trial) {
  const std::string& name = trial.what.algorithm;
  return name == "fftw" || name == "fftw-mpi" || !trial.library_files.empty();
}

/// Fitted to FFTW 3.3.10 on a Zen 3 core. Past 2^18 points it tries fewer ways, except for one real
/// or prime line.
double fftw_planning_seconds(const Trial& trial) {
  const Case& what = trial.what;
  const bool convolves = is_convolved(what.problem);
  const double points = total_points(what.problem) * (convolves ? 2 : 1);
  const bool thorough =
      points <= 0x1p18 || convolves || (is_one_line(what.problem) && is_real(what.problem.type));
  const double seconds = 0.002 * std::sqrt(points) + points * (thorough ? 2.5e-5 : 4.5e-6);
  const double limit = trial.effort.max_planning_seconds;
  return limit > 0 ? std::min(seconds, limit) : seconds;
}

/// From the file of median size. One too large to try is taken to go at a nominal rate.
double forecast_analysis_seconds(const Trial& trial) {
  constexpr double kLargestTrialBytes = 8 << 20;
  constexpr double kNominalBytesPerSecond = 2e7;
  const batch::BatchJob job = batch::make_batch_job(trial.what.analysis, trial.what.method);
  std::vector<batch::ListedFile> files = list_inputs(trial);
  const auto bytes_of = [](const batch::ListedFile& file) { return file.stamp.bytes + 1.0; };
  std::ranges::sort(files, {}, bytes_of);
  double bytes = 0;
  for (const batch::ListedFile& file : files) bytes += bytes_of(file);
  const batch::ListedFile& median = files[files.size() / 2];
  if (bytes_of(median) > kLargestTrialBytes) return bytes / kNominalBytesPerSecond;
  const Stopwatch watch;
  batch::run_batch(MPI_COMM_NULL, job, {median.name});
  return watch.seconds() * bytes / bytes_of(median);
}

}  // namespace

double work_of(const Case& what) {
  const bool direct = is_quadratic(own_algorithm(what).value_or(Algorithm::automatic));
  const bool in_passes = is_four_step(what);
  double per_point = 1;
  for (const std::size_t size : lengths_of(what.problem)) {
    const auto length = static_cast<double>(size);
    per_point += !direct ? std::log2(length) : in_passes ? 2 * std::sqrt(length) : length;
  }
  return total_points(what.problem) * per_point * (is_real(what.problem.type) ? 0.5 : 1);
}

double forecast_bytes(const Case& what) {
  if (what.is_batch()) return 0;
  const double data = total_points(what.problem) *
                      (is_single_precision(what.problem.type) ? 4 : 8) *
                      (is_real(what.problem.type) ? 1 : 2);
  // The table's factor is a bound, and a plan seldom needs half. Other arrays hold a few lines.
  const double plan =
      memory_factor(own_algorithm(what).value_or(Algorithm::automatic), what.problem) / 2;
  return data * (2 + (is_one_line(what.problem) ? std::max(plan, 2.0) : 2));
}

std::string call_limit_phrase(const Effort& effort) {
  return fmt::format("max_call_seconds is {}", effort.max_call_seconds);
}

double Forecast::pass_seconds(const Trial& trial) {
  const auto [entry, is_new] =
      seconds_per_pass_.try_emplace({trial.what.analysis, trial.what.method, trial.input_path});
  try {
    if (is_new) entry->second = forecast_analysis_seconds(trial);
  } catch (const std::exception&) {
    return 0;  // the case will fail as quickly, and its row will say why
  }
  return entry->second;
}

double Forecast::transform_seconds(const Case& what) {
  const Algorithm algorithm = own_algorithm(what).value_or(Algorithm::automatic);
  const bool single = is_single_precision(what.problem.type);
  double& rate = seconds_per_work_[{algorithm, what.form, single}];
  if (rate == 0) {
    rate = (single ? fastest_forecast_call<float> : fastest_forecast_call<double>)(algorithm,
                                                                                   what.form) /
           work_of({.algorithm = std::string(name_of(algorithm)), .problem = {{kForecastSize}}});
  }
  const bool past_cache = !is_quadratic(algorithm) && total_points(what.problem) > 0x1p16;
  return rate * work_of(what) * (past_cache ? 3 : 1);
}

double Forecast::call_seconds(const Trial& trial) {
  const Case& what = trial.what;
  return (what.is_batch() ? pass_seconds(trial) : transform_seconds(what)) / what.ranks /
         what.threads;
}

double Forecast::case_seconds(const Trial& trial) {
  const Effort& effort = trial.effort;
  const double call = call_seconds(trial);
  const double sample = std::max(call, effort.sample_seconds);
  const double samples = std::min<double>(
      std::max<double>(effort.budget_seconds / sample, effort.min_samples), effort.max_samples);
  const double warm_up = call + effort.sample_seconds / 4;
  // A processor does about two instructions in a nanosecond.
  const double traced =
      is_traced(trial) ? std::min<double>(effort.max_traced_instructions, call * 2e9) : 0;
  return traced * kTracedInstructionSeconds +
         (measures_plans(trial) ? fftw_planning_seconds(trial) : 0) +
         total_points(trial.what.problem) * kCheckSecondsPerPoint +
         (samples + 2) * (sample + warm_up);
}

}  // namespace prismfft::harness
