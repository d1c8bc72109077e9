// The one table of algorithms. It feeds the planner, the sweep, the selector, the tests and --help.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "fft/plan/kernel.hpp"

namespace prismfft::detail {

/// How a transform falls into parts for scatter mode: see splits.hpp.
enum class Splitting { ranges, subtrees, folded, decimated, chirp };

struct AlgorithmEntry {
  Algorithm algorithm;
  std::string_view name;
  std::string_view sizes;  ///< ends the sentence "it takes ...", as in "powers of two"
  bool (*accepts)(std::size_t size);
  Splitting splitting;
  /// Without one, real input goes through the complex form: at half the size where that is even.
  bool has_real_form = false;
  bool is_default = false;  ///< whether Algorithm::automatic draws on it
  /// The most that its tables and scratch hold, as a multiple of so many complex points.
  double (*memory_factor)(std::size_t size) = nullptr;
};

std::span<const AlgorithmEntry> algorithm_table();
const AlgorithmEntry& entry_of(Algorithm algorithm);

/// Throws std::invalid_argument, naming the sizes that it takes, if it cannot do this one. For
/// Algorithm::automatic it is mixed-radix where radix passes make up the size, and bluestein
/// elsewhere. A whole plan may mix the two: its options tell.
const AlgorithmEntry& entry_for(Algorithm algorithm, std::size_t size);

/// `algorithm`, or for Algorithm::automatic bluestein if that is the entry for any axis.
Algorithm resolved_algorithm(Algorithm algorithm, const Shape& shape);

inline bool has_real_form(Algorithm algorithm) {
  return algorithm != Algorithm::automatic && entry_of(algorithm).has_real_form;
}

}  // namespace prismfft::detail
