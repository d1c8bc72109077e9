// Times the sequential and OpenMP alternatives for one problem, in this process and within a
// budget.
#pragma once

#include <vector>

#include "harness/selector/work.hpp"
#include "harness/store/result.hpp"

namespace prismfft::harness::selection {

/// Alternatives take turns in rounds, and those far behind drop out early. Each answer is checked
/// against the default's. Gives no results if the budget cannot even time the default.
std::vector<Result> tune_work(const Work& work, int most_threads, double budget_seconds);

}  // namespace prismfft::harness::selection
