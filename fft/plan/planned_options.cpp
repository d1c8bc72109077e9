#include "fft/plan/planned_options.hpp"

#include "fft/plan/outline.hpp"

namespace prismfft::detail {

PlanOptions planned_options(const Problem& problem, const PlanOptions& options) {
  return Outline(CheckedProblem(problem), options).options;
}

}  // namespace prismfft::detail
