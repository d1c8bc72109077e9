// Times the sequential and OpenMP alternatives for one size, in this process and within a budget.
#pragma once

#include <vector>

#include "harness/store/result.hpp"
#include "prismfft/selector.hpp"

namespace prismfft::harness::selection {

/// Alternatives take turns in rounds, and those far behind drop out early. Each answer is checked
/// against the default's. Gives no results if the budget cannot even time the default.
std::vector<Result> tune_size(const Query& query, int cores, double budget_seconds);

}  // namespace prismfft::harness::selection
