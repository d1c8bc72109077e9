#include "fft/plan/outline.hpp"

#include <new>
#include <stdexcept>

#include "fft/plan/algorithm_table.hpp"
#include "fft/plan/limits.hpp"

namespace prismfft::detail {

Outline::Outline(const CheckedProblem& problem, const PlanOptions& given) : options(given) {
  name_of(options.form);
  Recipe recipe;
  if (!given.recipe.empty()) {
    recipe = parse_recipe(given.recipe);
    options.algorithm = Algorithm::automatic;
    options.radices.clear();
  }
  if (recipe.solver.empty()) {
    for (const std::size_t radix : recipe.numbers) {
      options.radices.push_back(static_cast<int>(std::min<std::size_t>(radix, 1 << 30)));
    }
  }
  const Algorithm named = options.algorithm;
  if (!options.radices.empty() && named != Algorithm::automatic &&
      named != Algorithm::mixed_radix) {
    throw std::invalid_argument("only mixed-radix takes a radix schedule, not " +
                                std::string(name_of(named)));
  }
  tasks = {problem.task(Direction::forward, options), problem.task(Direction::inverse, options)};
  estimate =
      recipe.solver.empty() ? Planner().cheapest(tasks[0]) : Planner::estimate(tasks[0], recipe);
  options.algorithm = algorithm_of(estimate.recipe);
  options.radices.clear();
  if (options.algorithm == Algorithm::mixed_radix) options.radices = radices_of(estimate.recipe);
  options.recipe = text_of(estimate.recipe);
}

template <typename T>
Ways<T>::Ways(const CheckedProblem& problem, const Outline& outline) {
  const std::string what = transform_text(problem.points);
  const auto data_bytes = static_cast<double>(problem.points * problem.signal.parts * sizeof(T));
  require_memory(data_bytes + outline.estimate.bytes, what);
  try {
    KernelBuilder<T> builder;
    kernels[0] = builder.build(outline.tasks[0], outline.estimate.recipe);
    kernels[1] = builder.build(outline.tasks[1], outline.estimate.recipe);
  } catch (const std::bad_alloc&) {
    throw_out_of_memory(what);
  }
  const std::size_t own_bytes = table_bytes() + scratch_bytes(outline.options.threads);
  require_memory(data_bytes + static_cast<double>(own_bytes), what);
}

template struct Ways<float>;
template struct Ways<double>;

}  // namespace prismfft::detail
