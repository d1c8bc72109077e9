// One way to do a task, perhaps by way of smaller ones. Each file in fft/solvers has one.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <tuple>
#include <vector>

#include "fft/count/counted.hpp"
#include "fft/plan/recipe.hpp"
#include "fft/plan/task.hpp"

namespace prismfft::detail {

struct Subtask {
  Task task;
  double times = 1;  ///< how often it runs in one run of its parent
};

/// A solver's own part of a task, and what it leaves to others.
struct Breakdown {
  double cycles = 0;  ///< by a model, which only has to rank the ways
  std::vector<Subtask> subtasks{};
  double scalars = 0;  ///< the least that it holds in tables and scratch
};

/// What a kernel is built from.
template <typename T>
struct Blueprint {
  const Task& task;
  const Recipe& recipe;
  const std::vector<Subtask>& subtasks;
  std::function<KernelPtr<T>(const Task&, const Recipe&)> build;

  KernelPtr<T> step(std::size_t i) const { return build(subtasks[i].task, recipe.steps[i]); }
};

template <typename T>
using Builder = KernelPtr<T> (*)(const Blueprint<T>& blueprint);
/// The last is null for a solver that no scalar Fourier line uses.
using Builders = std::tuple<Builder<float>, Builder<double>, Builder<Counted>>;

struct Solver {
  std::string_view name;
  /// The algorithm that it is a part of. Algorithm::automatic marks one that serves them all.
  Algorithm algorithm;
  /// Empty if it cannot do the task with these numbers.
  std::optional<Breakdown> (*fit)(const Task& task, const Recipe& step);
  Builders builders;
  /// The numbers worth pricing. Null for a solver that takes none and is always worth it.
  std::vector<Numbers> (*offers)(const Task& task) = nullptr;
  bool takes_numbers = false;
};

std::span<const Solver> solver_table();

template <template <typename> typename Class, typename T>
KernelPtr<T> construct(const Blueprint<T>& blueprint) {
  return KernelPtr<T>(new Class<T>(blueprint));
}

template <template <typename> typename Class>
inline constexpr Builders kBuilds{construct<Class, float>, construct<Class, double>, nullptr};
template <template <typename> typename Class>
inline constexpr Builders kBuildsAndCounts{construct<Class, float>, construct<Class, double>,
                                           construct<Class, Counted>};

/// For Solver::offers of a solver that takes no numbers.
inline std::vector<Numbers> offered_if(bool worth_it) {
  return std::vector<Numbers>(worth_it ? 1 : 0);
}

}  // namespace prismfft::detail
