// What measuring a case gave.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "harness/store/case.hpp"

namespace prismfft::harness {

/// A figure that could not be had is absent, never zero. Counts are exact up to 2^53.
using Figure = std::optional<double>;

enum class Status { ok, wrong, failed, skipped, too_slow };

/// "ok", "wrong", "failed", "skipped" or "too-slow".
std::string_view status_name(Status status);

/// Times are for one transform, or for one pass over an analysis's inputs.
struct RankFigures {
  Figure share{};  ///< of the work, from 0 to 1
  Figure seconds{};
  Figure compute_seconds{};
  Figure communication_seconds{};
  Figure waiting_seconds{};
  Figure peak_bytes{};
  Figure bytes_sent{};

  bool operator==(const RankFigures&) const = default;
};

struct Result {
  Case what{};
  Status status = Status::ok;
  std::string reason{};         ///< why the status is not ok
  std::string ran{};            ///< the form and schedule that really ran, such as "vector 8x8x4"
  bool oversubscribed = false;  ///< more ranks and threads than cores to run them

  std::vector<double> samples{};  ///< seconds for one call on the slowest rank, in the order taken
  Figure seconds{};               ///< the median; see summarise_samples()
  Figure seconds_low{};
  Figure seconds_high{};
  Figure iterations{};  ///< calls timed in each sample
  Figure planning_seconds{};

  Figure memory_bytes{};  ///< plan and scratch on the rank that needs most; an analysis's peak
  Figure plan_bytes{};
  Figure scratch_bytes{};
  Figure peak_bytes{};  ///< measured, on the rank that needs most
  Figure bytes_sent{};  ///< by all ranks, in one call

  Figure multiplications{};  ///< in one call, so over the whole batch
  Figure additions{};
  Figure integer_multiplications{};
  Figure integer_additions{};
  Figure shifts{};
  Figure error{};  ///< relative L2, against a wider reference

  Figure code_lines{};
  Figure code_bytes{};
  Figure object_bytes{};

  Figure cycles{};  ///< hardware counters, for one call
  Figure instructions{};
  Figure cache_misses{};
  Figure branch_misses{};

  Figure files{};  ///< an analysis's inputs
  Figure input_bytes{};

  std::vector<RankFigures> ranks{};

  std::string recipe{};        ///< of the plan that really ran, if it is ours and in one process
  Figure threads_used{};       ///< by such a plan, which may leave some idle
  std::string inputs_stamp{};  ///< changes with the names, sizes or times of an analysis's files

  bool operator==(const Result&) const = default;
};

/// Sets `seconds`, `seconds_low` and `seconds_high` from the samples.
void summarise_samples(Result& result);

/// Whether the case ran correctly and has a time.
bool is_timed(const Result& result);

/// Counted operations a second, in units of 10^9.
Figure achieved_gflops(const Result& result);

/// The customary 5 N log2 N (half that for real input) a second, in units of 10^9.
Figure nominal_gflops(const Result& result);

/// One table of the figures serves the writer, the reader, `show` and the report.
template <typename Row>
struct FigureColumn {
  const char* name;
  Figure Row::*member;
  const char* description;
};

std::span<const FigureColumn<Result>> result_figures();
std::span<const FigureColumn<RankFigures>> rank_figures();

}  // namespace prismfft::harness
