// Plan and RealPlan: fronts for row-major arrays, which check the lengths of spans.
#include <cstdint>
#include <stdexcept>
#include <string>

#include "fft/plan/plan_state.hpp"
#include "prismfft/fft.hpp"

namespace prismfft {
namespace detail {
namespace {

[[noreturn]] void throw_wrong_length(const char* array, std::size_t given, std::size_t needed) {
  throw std::invalid_argument(std::string("the ") + array + " has " + std::to_string(given) +
                              " values, but this plan needs " + std::to_string(needed));
}

[[noreturn]] void throw_overlap(bool allows_in_place) {
  throw std::invalid_argument(
      allows_in_place ? "the input and output overlap in part; start both at the same address, or "
                        "use separate arrays"
                      : "the input and output overlap; a batched or multi-dimensional real "
                        "transform needs separate arrays");
}

template <typename T, typename In, typename Out>
[[gnu::always_inline]] inline void run_checked(const PlanState<T>& plan, Direction direction,
                                               std::span<const In> in, std::size_t in_length,
                                               std::span<Out> out, std::size_t out_length) {
  if (in.size() != in_length) throw_wrong_length("input", in.size(), in_length);
  if (out.size() != out_length) throw_wrong_length("output", out.size(), out_length);
  const auto from = reinterpret_cast<std::uintptr_t>(in.data());
  const auto to = reinterpret_cast<std::uintptr_t>(out.data());
  const bool overlap = from < to + out.size_bytes() && to < from + in.size_bytes();
  if (overlap && (from != to || !plan.runs_in_place)) throw_overlap(plan.runs_in_place);

  plan.run(direction, reinterpret_cast<const T*>(in.data()), reinterpret_cast<T*>(out.data()));
}

/// Programs change the algorithm in a plan's options, or use them on another size, and a recipe
/// would stand in their way. So there is one only where the plan cannot be made again without.
PlanOptions without_needless_recipe(const CheckedProblem& problem, const PlanOptions& given,
                                    const PlanOptions& running) {
  PlanOptions plain = running;
  plain.threads = given.threads;
  plain.recipe.clear();
  const bool has_steps = running.recipe.find('(') != std::string::npos;
  if (!given.recipe.empty() ||
      (has_steps && outline_for_threads(problem, plain).options.recipe != running.recipe)) {
    plain.recipe = running.recipe;
  }
  return plain;
}

}  // namespace

template <typename T>
PlanBase<T>::PlanBase(const Shape& shape, const PlanOptions& options, bool real) {
  const CheckedProblem problem(
      problem_of(shape, real ? Domain::real : Domain::complex, sizeof(T) == 4));
  auto state = std::make_shared<PlanState<T>>(problem, outline_for_threads(problem, options));
  state->options = without_needless_recipe(problem, options, state->options);
  state_ = std::move(state);
}

template <typename T>
std::size_t PlanBase<T>::size() const {
  return state_->problem.points;
}

template <typename T>
const PlanOptions& PlanBase<T>::options() const {
  return state_->options;
}

template <typename T>
std::size_t PlanBase<T>::plan_bytes() const {
  return state_->ways.table_bytes();
}

template <typename T>
std::size_t PlanBase<T>::scratch_bytes() const {
  return state_->scratch_bytes;
}

template class PlanBase<float>;
template class PlanBase<double>;

}  // namespace detail

template <typename T>
Plan<T>::Plan(std::size_t size, const PlanOptions& options) : Plan(Shape{{size}}, options) {}

template <typename T>
Plan<T>::Plan(const Shape& shape, const PlanOptions& options)
    : detail::PlanBase<T>(shape, options, false) {}

template <typename T>
void Plan<T>::forward(std::span<const std::complex<T>> in, std::span<std::complex<T>> out) const {
  const auto& plan = this->state();
  detail::run_checked(plan, detail::Direction::forward, in, plan.problem.points, out,
                      plan.problem.points);
}

template <typename T>
void Plan<T>::inverse(std::span<const std::complex<T>> in, std::span<std::complex<T>> out) const {
  const auto& plan = this->state();
  detail::run_checked(plan, detail::Direction::inverse, in, plan.problem.points, out,
                      plan.problem.points);
}

template <typename T>
RealPlan<T>::RealPlan(std::size_t size, const PlanOptions& options)
    : RealPlan(Shape{{size}}, options) {}

template <typename T>
RealPlan<T>::RealPlan(const Shape& shape, const PlanOptions& options)
    : detail::PlanBase<T>(shape, options, true) {}

template <typename T>
std::size_t RealPlan<T>::bins() const {
  return this->state().bins;
}

template <typename T>
void RealPlan<T>::forward(std::span<const T> in, std::span<std::complex<T>> out) const {
  const auto& plan = this->state();
  detail::run_checked(plan, detail::Direction::forward, in, plan.problem.points, out, plan.bins);
}

template <typename T>
void RealPlan<T>::inverse(std::span<const std::complex<T>> in, std::span<T> out) const {
  const auto& plan = this->state();
  detail::run_checked(plan, detail::Direction::inverse, in, plan.bins, out, plan.problem.points);
}

template class Plan<float>;
template class Plan<double>;
template class RealPlan<float>;
template class RealPlan<double>;

}  // namespace prismfft
