// What a plan would be, without the cost of making it.
#pragma once

#include "fft/plan/kernel.hpp"
#include "prismfft/problem.hpp"

namespace prismfft::detail {

/// The problem behind Plan or RealPlan.
Problem problem_of(const Shape& shape, Domain domain, bool single_precision);

/// The options with the algorithm, radices and recipe of the plan that they give. Throws as a
/// Transform does, but needs neither the memory nor the threads.
PlanOptions planned_options(const Problem& problem, const PlanOptions& options);

}  // namespace prismfft::detail
