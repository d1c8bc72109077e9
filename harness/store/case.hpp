// What was measured: one transform or one batch analysis, in one parallel arrangement.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "harness/store/problem_key.hpp"

namespace prismfft::harness {

/// The most that a sweep may name, and so the most in one result file.
inline constexpr std::size_t kMaxCases = 200'000;

struct Case {
  std::string block{};  ///< the name of the sweep's block

  // A transform. For a batch analysis `algorithm` and the problem's shape stay empty.
  std::string algorithm{};  ///< one of ours or a peer, as users type it
  Problem problem{};  ///< as canonical() spells it; row-major, with one kind and the usual norm
  Form form = Form::vector;
  std::string recipe{};  ///< or a radix schedule, as asked for; so empty is the default plan
  bool inverse = false;

  // A batch analysis.
  std::string analysis{};  ///< such as "scenic"
  std::string method{};
  std::string inputs{};  ///< as the sweep names them

  Mode mode = Mode::sequential;
  int ranks = 1;
  int threads = 1;
  std::optional<Distribution> distribution{};
  /// Whatever else sets the case apart, such as "in-place" or "share=0.6". Cases are compared only
  /// within a variant, and the selector uses only those without one.
  std::string variant{};
  /// How many times slower each rank was made, to stand in for an uneven cluster. Usually empty.
  std::vector<double> slowdowns{};

  bool is_batch() const { return !analysis.empty(); }
  bool operator==(const Case&) const = default;
};

/// Whether the case spreads one line over ranks, which is done as two passes of shorter lines.
bool is_four_step(const Case& what);

/// Whether it is a direct DFT in name only: two passes of short sums are a small part of the
/// arithmetic of one long one.
bool is_four_step_dft(const Case& what);

/// Equal for cases that measure the same thing, whichever block they came from.
std::string key_of(const Case& measured);

/// For messages: "split-radix 1024 complex128 openmp, 2 threads".
std::string label_of(const Case& measured);

/// The most that a plan holds, in complex points for each point of the array.
double memory_factor(Algorithm algorithm, const Problem& problem);

/// Whether its algorithm is one that can be told which plan to run.
bool takes_recipe(const Case& measured);

/// For a case of one of our algorithms.
PlanOptions plan_options_of(const Case& measured);

/// "8x8x4"; empty for the default schedule.
std::string radices_text(const std::vector<int>& radices);

/// "1,3"; empty if no rank was slowed.
std::string slowdowns_text(const std::vector<double>& slowdowns);

/// Our algorithm of that name. A peer or an analysis has none.
std::optional<Algorithm> own_algorithm(const Case& measured);

inline bool is_peer(const Case& measured) {
  return !measured.is_batch() && !own_algorithm(measured);
}

}  // namespace prismfft::harness
