// The one table of algorithms. It feeds the planner, the sweep, the selector, the tests and --help.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <tuple>

#include "fft/count/counted.hpp"
#include "fft/plan/kernel.hpp"

namespace prismfft::detail {

template <typename T>
using KernelFactory = KernelPtr<T> (*)(std::size_t size, const PlanOptions& options);

/// An algorithm's complex form, or its true real-input form.
struct Implementation {
  std::tuple<KernelFactory<float>, KernelFactory<double>> make{};
  /// Runs the scalar forward transform on the counting number.
  OperationCount (*count)(std::size_t size) = nullptr;
};

struct AlgorithmEntry {
  Algorithm algorithm;
  std::string_view name;
  std::string_view sizes;  ///< ends the sentence "it takes ...", as in "powers of two"
  bool (*accepts)(std::size_t size);
  Implementation complex;
  /// Left empty, real input goes through the complex form: at half the size where that is accepted.
  Implementation real{};
  /// Whether the complex form also runs on half of a size that is accepted, for real input's sake.
  bool halves = false;
};

std::span<const AlgorithmEntry> algorithm_table();
const AlgorithmEntry& entry_of(Algorithm algorithm);

/// The entry that runs for `size`, with Algorithm::automatic resolved. Throws
/// std::invalid_argument, naming the sizes that it takes, if it cannot do this one.
const AlgorithmEntry& entry_for(Algorithm algorithm, std::size_t size);

/// `algorithm`, or for Algorithm::automatic the one that runs, where that is one for every axis.
Algorithm resolved_algorithm(Algorithm algorithm, const Shape& shape);

}  // namespace prismfft::detail
