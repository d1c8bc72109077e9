// A plan before any of it is built, and the building of it.
#pragma once

#include <array>

#include "fft/plan/checked_problem.hpp"
#include "fft/plan/planner.hpp"

namespace prismfft::detail {

struct Outline {
  /// By the options' recipe, or else by the planner. Throws as a Transform does, but for memory.
  Outline(const CheckedProblem& problem, const PlanOptions& given);

  std::array<Task, 2> tasks;  ///< for each direction
  Estimate estimate;
  PlanOptions options;  ///< with the algorithm, the radices and the recipe that run
};

/// A kernel for each direction. They are one where the layouts allow it, and always share tables.
template <typename T>
struct Ways {
  /// Throws std::length_error for a plan that this process has no room for.
  Ways(const CheckedProblem& problem, const Outline& outline);

  std::array<KernelPtr<T>, 2> kernels;

  std::size_t scratch_bytes(int workers) const {
    return std::max(kernels[0]->scratch_bytes(workers), kernels[1]->scratch_bytes(workers));
  }
  std::size_t table_bytes() const {
    return std::max(kernels[0]->table_bytes(), kernels[1]->table_bytes());
  }
};

}  // namespace prismfft::detail
