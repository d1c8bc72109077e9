// Joins prismfft::selector, which needs no MPI, to prismfft::parallel. Link both.
#pragma once

#include <stdexcept>

#include "prismfft/parallel.hpp"
#include "prismfft/selector.hpp"

namespace prismfft {

/// The plan for a choice. Collective: every rank passes the same choice, and ranks that it does
/// not need hold nothing. T is float or double, as the choice's type requires. Throws
/// std::invalid_argument for a choice that has no `shape`.
template <typename T>
ParallelPlan<T> make_plan(MPI_Comm comm, const Choice& choice) {
  if (!choice.shape && !choice.problem.shape.empty()) {
    throw std::invalid_argument("a ParallelPlan cannot do this choice's problem; make a Transform");
  }
  return ParallelPlan<T>(
      comm, choice.shape.value_or(Shape{{choice.size}}), choice.type, choice.options,
      {.mode = choice.mode, .ranks = choice.ranks, .distribution = choice.distribution});
}

}  // namespace prismfft
