// Plan and RealPlan: argument checks and per-thread scratch around a kernel.
#include <cstdint>
#include <new>
#include <stdexcept>
#include <string>

#include "fft/plan/algorithm_table.hpp"
#include "fft/plan/aligned.hpp"
#include "fft/plan/kernel.hpp"
#include "fft/plan/limits.hpp"
#include "fft/plan/single_call.hpp"
#include "prismfft/fft.hpp"

namespace prismfft {
namespace detail {

template <typename T>
struct PlanState {
  KernelPtr<T> kernel;
  SingleCall<T> single_call;
  PlanOptions options;
  std::size_t points = 1;
  std::size_t bins = 1;
  std::size_t scratch_bytes = 0;
  bool allows_in_place = true;
};

namespace {

thread_local bool thread_scratch_is_gone = false;

/// One buffer per thread serves all plans, and grows to the largest need.
AlignedVector<std::byte>& thread_scratch() {
  struct Scratch {
    AlignedVector<std::byte> buffer;
    ~Scratch() { thread_scratch_is_gone = true; }
  };
  thread_local Scratch scratch;
  return scratch.buffer;
}

void grow_scratch(AlignedVector<std::byte>& scratch, std::size_t bytes, std::size_t points) {
  scratch = AlignedVector<std::byte>();
  try {
    scratch.resize(bytes);
  } catch (const std::bad_alloc&) {
    throw_out_of_memory(transform_text(points));
  }
}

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

template <typename T>
[[gnu::noinline]] void run_with_scratch(const PlanState<T>& plan, Direction direction, const T* in,
                                        T* out) {
  // A static object's destructor may run a plan after the thread's own objects have ended.
  AlignedVector<std::byte> for_this_call;
  AlignedVector<std::byte>& buffer = thread_scratch_is_gone ? for_this_call : thread_scratch();
  if (buffer.size() < plan.scratch_bytes) grow_scratch(buffer, plan.scratch_bytes, plan.points);
  std::byte* scratch = buffer.data();
  if (plan.options.threads == 1) return plan.kernel->run(direction, in, out, scratch, nullptr);
  ThreadTeam team(plan.options.threads);
  plan.kernel->run(direction, in, out, scratch, &team);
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
  if (overlap && (from != to || !plan.allows_in_place)) throw_overlap(plan.allows_in_place);

  const auto* source = reinterpret_cast<const T*>(in.data());
  auto* target = reinterpret_cast<T*>(out.data());
  const auto function = plan.single_call.by_direction[index_of(direction)];
  if (function != nullptr) return function(source, target, plan.single_call.table);
  run_with_scratch(plan, direction, source, target);
}

}  // namespace

template <typename T>
PlanBase<T>::PlanBase(const Shape& shape, const PlanOptions& options, bool real) {
  const Domain domain = real ? Domain::real : Domain::complex;
  auto state = std::make_shared<PlanState<T>>();
  state->points = checked_points(shape);
  state->bins = bins_of(shape, domain);
  state->allows_in_place = !real || state->points == shape.dimensions.back();
  require_threads(options.threads);
  try {
    state->kernel = make_kernel<T>(shape, domain, options);
  } catch (const std::bad_alloc&) {
    throw_out_of_memory(transform_text(state->points));
  }
  if (const auto* call = dynamic_cast<const SingleCall<T>*>(state->kernel.get())) {
    state->single_call = *call;
  }
  state->scratch_bytes = state->kernel->scratch_bytes(options.threads);
  state->options = options;
  state->options.algorithm = resolved_algorithm(options.algorithm, shape);
  state->options.form = state->kernel->form();
  state->options.radices = state->kernel->radices();
  state_ = std::move(state);
}

template <typename T>
std::size_t PlanBase<T>::size() const {
  return state_->points;
}

template <typename T>
const PlanOptions& PlanBase<T>::options() const {
  return state_->options;
}

template <typename T>
std::size_t PlanBase<T>::plan_bytes() const {
  return state_->kernel->table_bytes();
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
  detail::run_checked(plan, detail::Direction::forward, in, plan.points, out, plan.points);
}

template <typename T>
void Plan<T>::inverse(std::span<const std::complex<T>> in, std::span<std::complex<T>> out) const {
  const auto& plan = this->state();
  detail::run_checked(plan, detail::Direction::inverse, in, plan.points, out, plan.points);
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
  detail::run_checked(plan, detail::Direction::forward, in, plan.points, out, plan.bins);
}

template <typename T>
void RealPlan<T>::inverse(std::span<const std::complex<T>> in, std::span<T> out) const {
  const auto& plan = this->state();
  detail::run_checked(plan, detail::Direction::inverse, in, plan.bins, out, plan.points);
}

template class Plan<float>;
template class Plan<double>;
template class RealPlan<float>;
template class RealPlan<double>;

}  // namespace prismfft
