#include "fft/plan/planner.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "fft/plan/algorithm_table.hpp"

namespace prismfft::detail {
namespace {

constexpr std::string_view kScheduleSolver = "mixed-radix";

const Solver& solver_of(const Recipe& recipe) {
  for (const Solver& solver : solver_table()) {
    if (solver.name == recipe.solver) return solver;
  }
  std::string names;
  for (const Solver& solver : solver_table()) names += " " + std::string(solver.name);
  throw std::invalid_argument("the recipe names '" + recipe.solver +
                              "', which is no solver; they are" + names);
}

bool is_allowed(const Solver& solver, const Task& task) {
  if (solver.algorithm == Algorithm::automatic) return true;
  if (!task.axis().radices.empty()) return solver.name == kScheduleSolver;
  return solver.algorithm == task.setting.algorithm ||
         (task.setting.algorithm == Algorithm::automatic && entry_of(solver.algorithm).is_default);
}

Breakdown checked_breakdown(const Task& task, const Recipe& recipe) {
  const Solver& solver = solver_of(recipe);
  std::optional<Breakdown> breakdown;
  if (solver.takes_numbers != recipe.numbers.empty()) breakdown = solver.fit(task, recipe);
  const std::string step = "the recipe's step '" + heading_of(recipe) + "' ";
  if (!breakdown) throw std::invalid_argument(step + "does not fit " + text_of(task) + " here");
  if (breakdown->subtasks.size() != recipe.steps.size()) {
    throw std::invalid_argument(step + "needs " + std::to_string(breakdown->subtasks.size()) +
                                " inside its brackets, not " + std::to_string(recipe.steps.size()));
  }
  return *std::move(breakdown);
}

Estimate own_estimate(const Task& task, Recipe step, const Breakdown& breakdown) {
  return {std::move(step), breakdown.cycles,
          breakdown.scalars * static_cast<double>(task.scalar_bytes())};
}

void add_step(Estimate& whole, const Estimate& step, double times) {
  whole.recipe.steps.push_back(step.recipe);
  whole.cycles += times * step.cycles;
  whole.bytes += step.bytes;
}

}  // namespace

Estimate Planner::cheapest(const Task& task) {
  if (const std::optional<Estimate>& found = search(task)) return *found;
  throw std::invalid_argument(std::string(name_of(task.setting.algorithm)) + " cannot transform " +
                              text_of(task));
}

const std::optional<Estimate>& Planner::search(const Task& task) {
  if (const auto known = known_.find(task); known != known_.end()) return known->second;
  std::optional<Estimate> best;
  for (const Solver& solver : solver_table()) {
    if (!is_allowed(solver, task)) continue;
    for (Numbers& numbers : solver.offers ? solver.offers(task) : offered_if(true)) {
      std::optional<Estimate> next = price(solver, task, std::move(numbers));
      if (next && (!best || next->cycles < best->cycles)) best = std::move(next);
    }
  }
  return known_[task] = std::move(best);
}

std::optional<Estimate> Planner::price(const Solver& solver, const Task& task, Numbers numbers) {
  Recipe step{std::string(solver.name), std::move(numbers)};
  const std::optional<Breakdown> breakdown = solver.fit(task, step);
  if (!breakdown) return std::nullopt;
  Estimate whole = own_estimate(task, std::move(step), *breakdown);
  for (const Subtask& subtask : breakdown->subtasks) {
    const std::optional<Estimate>& best = search(subtask.task);
    if (!best) return std::nullopt;
    add_step(whole, *best, subtask.times);
  }
  return whole;
}

Estimate Planner::estimate(const Task& task, const Recipe& recipe) {
  const Breakdown breakdown = checked_breakdown(task, recipe);
  Estimate whole = own_estimate(task, {recipe.solver, recipe.numbers}, breakdown);
  for (std::size_t i = 0; i < recipe.steps.size(); ++i) {
    const Subtask& subtask = breakdown.subtasks[i];
    add_step(whole, estimate(subtask.task, recipe.steps[i]), subtask.times);
  }
  return whole;
}

template <typename T>
KernelPtr<T> KernelBuilder<T>::build(const Task& task, const Recipe& recipe) {
  KernelPtr<T>& kernel = built_[{task, text_of(recipe)}];
  if (kernel) return kernel;
  const Breakdown breakdown = checked_breakdown(task, recipe);
  const auto build_step = [this](const Task& subtask, const Recipe& step) {
    return build(subtask, step);
  };
  const Builder<T> builder = std::get<Builder<T>>(solver_of(recipe).builders);
  return kernel = builder({task, recipe, breakdown.subtasks, build_step});
}

Algorithm algorithm_of(const Recipe& recipe) {
  const Algorithm own = solver_of(recipe).algorithm;
  if (own != Algorithm::automatic && own != Algorithm::mixed_radix) return own;
  for (const Recipe& step : recipe.steps) {
    if (const Algorithm inner = algorithm_of(step); inner != Algorithm::mixed_radix) return inner;
  }
  return Algorithm::mixed_radix;
}

std::vector<int> radices_of(const Recipe& recipe) {
  if (recipe.solver == kScheduleSolver) return {recipe.numbers.begin(), recipe.numbers.end()};
  if (recipe.steps.empty() || solver_of(recipe).algorithm != Algorithm::automatic) return {};
  return radices_of(recipe.steps.front());
}

template class KernelBuilder<float>;
template class KernelBuilder<double>;
template class KernelBuilder<Counted>;

}  // namespace prismfft::detail
