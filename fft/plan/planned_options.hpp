// What a plan would be, without the cost of making it.
#pragma once

#include "prismfft/problem.hpp"

namespace prismfft::detail {

/// The options with the algorithm, radices and recipe of the plan that they give. Throws as a
/// Transform does, but needs neither the memory nor the threads.
PlanOptions planned_options(const Problem& problem, const PlanOptions& options);

}  // namespace prismfft::detail
