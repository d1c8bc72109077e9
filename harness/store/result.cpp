#include "harness/store/result.hpp"

#include <array>
#include <cmath>

#include "harness/store/statistics.hpp"

namespace prismfft::harness {
namespace {

constexpr FigureColumn<Result> kResultFigures[] = {
    {"seconds", &Result::seconds, "median time of one call on the slowest rank"},
    {"seconds_low", &Result::seconds_low, "low end of the median's 95% confidence interval"},
    {"seconds_high", &Result::seconds_high, "high end of the median's 95% confidence interval"},
    {"memory_bytes", &Result::memory_bytes,
     "plan and scratch on the rank that needs most; for an analysis, its peak"},
    {"multiplications", &Result::multiplications,
     "real multiplications in one call, counted on the scalar forward form"},
    {"additions", &Result::additions,
     "real additions and subtractions in one call, counted likewise"},
    {"error", &Result::error, "relative L2 error against a wider reference"},
    {"iterations", &Result::iterations, "calls timed in each sample"},
    {"planning_seconds", &Result::planning_seconds, "time to make the plan"},
    {"plan_bytes", &Result::plan_bytes, "tables that the plan holds"},
    {"scratch_bytes", &Result::scratch_bytes, "working memory of one call"},
    {"peak_bytes", &Result::peak_bytes, "measured peak memory on the rank that needs most"},
    {"bytes_sent", &Result::bytes_sent, "bytes sent by all ranks in one call"},
    {"integer_multiplications", &Result::integer_multiplications,
     "integer multiplications in one call"},
    {"integer_additions", &Result::integer_additions, "integer additions in one call"},
    {"shifts", &Result::shifts, "binary shifts in one call"},
    {"code_lines", &Result::code_lines, "lines of the algorithm's source"},
    {"code_bytes", &Result::code_bytes, "bytes of the algorithm's source"},
    {"object_bytes", &Result::object_bytes, "bytes of the algorithm's machine code"},
    {"cycles", &Result::cycles, "hardware counter, for one call"},
    {"instructions", &Result::instructions, "hardware counter, for one call"},
    {"cache_misses", &Result::cache_misses, "hardware counter, for one call"},
    {"branch_misses", &Result::branch_misses, "hardware counter, for one call"},
    {"files", &Result::files, "input files of an analysis"},
    {"input_bytes", &Result::input_bytes, "total size of an analysis's input files"},
    {"threads_used", &Result::threads_used,
     "threads that one of our plans in one process put to work"},
};

constexpr FigureColumn<RankFigures> kRankFigures[] = {
    {"share", &RankFigures::share, "this rank's part of the work, from 0 to 1"},
    {"seconds", &RankFigures::seconds, "time of one call on this rank"},
    {"compute_seconds", &RankFigures::compute_seconds, "the part of a call spent computing"},
    {"communication_seconds", &RankFigures::communication_seconds,
     "the part of a call spent sending and receiving"},
    {"waiting_seconds", &RankFigures::waiting_seconds,
     "the part of a call spent waiting for other ranks"},
    {"peak_bytes", &RankFigures::peak_bytes, "measured peak memory of this rank"},
    {"bytes_sent", &RankFigures::bytes_sent, "bytes that this rank sent in one call"},
};

}  // namespace

std::string_view status_name(Status status) {
  constexpr std::array<std::string_view, 5> kNames{"ok", "wrong", "failed", "skipped", "too-slow"};
  return kNames.at(static_cast<std::size_t>(status));
}

void summarise_samples(Result& result) {
  if (result.samples.empty()) return;
  const MedianInterval interval = median_interval(result.samples);
  result.seconds = interval.median;
  result.seconds_low = interval.low;
  result.seconds_high = interval.high;
}

bool is_timed(const Result& result) {
  return result.status == Status::ok && result.seconds.value_or(0) > 0;
}

Figure achieved_gflops(const Result& result) {
  if (!is_timed(result) || !result.multiplications || !result.additions) return std::nullopt;
  return (*result.multiplications + *result.additions) / *result.seconds * 1e-9;
}

Figure nominal_gflops(const Result& result) {
  const auto points = static_cast<double>(points_of(result.what.problem));
  if (!is_timed(result) || points < 2) return std::nullopt;
  const double operations =
      (is_real(result.what.problem.type) ? 2.5 : 5) * points * std::log2(points);
  return operations * static_cast<double>(batch_of(result.what.problem)) / *result.seconds * 1e-9;
}

std::span<const FigureColumn<Result>> result_figures() { return kResultFigures; }

std::span<const FigureColumn<RankFigures>> rank_figures() { return kRankFigures; }

}  // namespace prismfft::harness
