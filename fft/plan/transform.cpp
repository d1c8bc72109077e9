// Transform: the checks on each call.
#include "prismfft/transform.hpp"

#include <cstdint>
#include <stdexcept>
#include <string>

#include "fft/plan/plan_state.hpp"

namespace prismfft {
namespace {

using detail::ArrayLayout;
using detail::Direction;

enum class Passed { scalars, complex_spectrum, complex_arrays };

[[noreturn]] void refuse_call(const std::string& why) { throw std::invalid_argument(why); }

[[noreturn]] void refuse_pointers(const detail::CheckedProblem& problem) {
  const auto word = [](const ArrayLayout& layout) {
    return layout.parts == 2 ? "complex" : "real";
  };
  refuse_call(std::string("this transform has a ") + word(problem.signal) + " signal and a " +
              word(problem.spectrum) + " spectrum, and the pointers' types differ from that");
}

/// Arrays with gaps may interleave without meeting, as two channels of a sound do.
template <typename T>
bool certainly_overlap(const T* a, const ArrayLayout& first, const T* b,
                       const ArrayLayout& second) {
  const auto address = [](const T* array, std::ptrdiff_t offset) {
    return reinterpret_cast<std::uintptr_t>(array) +
           static_cast<std::uintptr_t>(offset) * sizeof(T);
  };
  return address(a, first.begin) < address(b, second.end) &&
         address(b, second.begin) < address(a, first.end) && first.is_dense && second.is_dense;
}

template <Direction kDirection, Passed kPassed, typename T>
void run_transform(const detail::PlanState<T>& plan, const void* input, void* output) {
  const detail::CheckedProblem& problem = plan.problem;
  const auto* in = static_cast<const T*>(input);
  auto* out = static_cast<T*>(output);
  constexpr bool kForward = kDirection == Direction::forward;
  if (kPassed != Passed::scalars &&
      (problem.spectrum.parts != 2 ||
       (problem.signal.parts == 2) != (kPassed == Passed::complex_arrays))) {
    refuse_pointers(problem);
  }
  if (in == nullptr || out == nullptr) refuse_call("a transform's arrays cannot be null");
  if (!kForward && !problem.signal.overlap.empty()) refuse_call(problem.signal.overlap);
  if (in == out) {
    if (!plan.runs_in_place) return plan.run_on_copy(kDirection, out);
  } else if (certainly_overlap<T>(kForward ? in : out, problem.signal, kForward ? out : in,
                                  problem.spectrum)) {
    refuse_call(
        "the input and output overlap in part; start both at the same address, or use separate "
        "arrays");
  }
  plan.run(kDirection, in, out);
}

}  // namespace

template <typename T>
Transform<T>::Transform(const Problem& problem, const PlanOptions& options) {
  const detail::CheckedProblem checked(problem);
  if (detail::is_single_precision(problem.type) != std::is_same_v<T, float>) {
    throw std::invalid_argument("the type " + std::string(name_of(problem.type)) +
                                " needs a Transform<" + (sizeof(T) == 4 ? "double>" : "float>"));
  }
  state_ = std::make_shared<detail::PlanState<T>>(checked,
                                                  detail::outline_for_threads(checked, options));
}

template <typename T>
void Transform<T>::forward(const T* signal, T* spectrum) const {
  run_transform<Direction::forward, Passed::scalars>(*state_, signal, spectrum);
}

template <typename T>
void Transform<T>::forward(const T* signal, std::complex<T>* spectrum) const {
  run_transform<Direction::forward, Passed::complex_spectrum>(*state_, signal, spectrum);
}

template <typename T>
void Transform<T>::forward(const std::complex<T>* signal, std::complex<T>* spectrum) const {
  run_transform<Direction::forward, Passed::complex_arrays>(*state_, signal, spectrum);
}

template <typename T>
void Transform<T>::inverse(const T* spectrum, T* signal) const {
  run_transform<Direction::inverse, Passed::scalars>(*state_, spectrum, signal);
}

template <typename T>
void Transform<T>::inverse(const std::complex<T>* spectrum, T* signal) const {
  run_transform<Direction::inverse, Passed::complex_spectrum>(*state_, spectrum, signal);
}

template <typename T>
void Transform<T>::inverse(const std::complex<T>* spectrum, std::complex<T>* signal) const {
  run_transform<Direction::inverse, Passed::complex_arrays>(*state_, spectrum, signal);
}

template <typename T>
const Problem& Transform<T>::problem() const {
  return state_->problem.problem;
}

template <typename T>
const PlanOptions& Transform<T>::options() const {
  return state_->options;
}

template <typename T>
std::size_t Transform<T>::plan_bytes() const {
  return state_->ways.table_bytes();
}

template <typename T>
std::size_t Transform<T>::scratch_bytes() const {
  return state_->scratch_bytes;
}

template class Transform<float>;
template class Transform<double>;

}  // namespace prismfft
