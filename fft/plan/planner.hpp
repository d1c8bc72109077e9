// From a task to a recipe by the cost model, and from a recipe to kernels.
#pragma once

#include <map>
#include <optional>
#include <utility>

#include "fft/plan/solver.hpp"

namespace prismfft::detail {

struct Estimate {
  Recipe recipe;
  double cycles = 0;
  double bytes = 0;  ///< the least of tables and scratch
};

/// Measures and allocates nothing.
class Planner {
 public:
  /// Throws std::invalid_argument if no solver of the task's algorithm can do it.
  Estimate cheapest(const Task& task);
  /// Throws std::invalid_argument, naming the step, if the recipe does not fit the task.
  static Estimate estimate(const Task& task, const Recipe& recipe);

 private:
  const std::optional<Estimate>& search(const Task& task);
  std::optional<Estimate> price(const Solver& solver, const Task& task, Numbers numbers);

  std::map<Task, std::optional<Estimate>> known_;
};

/// Equal steps of everything that it builds share one kernel. T may also be Counted.
template <typename T>
class KernelBuilder {
 public:
  KernelPtr<T> build(const Task& task, const Recipe& recipe);

 private:
  std::map<std::pair<Task, std::string>, KernelPtr<T>> built_;
};

/// The named algorithm that a recipe amounts to.
Algorithm algorithm_of(const Recipe& recipe);
/// The radix schedule of its innermost axis, if one schedule does that axis.
std::vector<int> radices_of(const Recipe& recipe);

}  // namespace prismfft::detail
