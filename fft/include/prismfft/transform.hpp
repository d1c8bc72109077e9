// Transforms of any array, with the definitions of NumPy and SciPy.
//
// A transform measures nothing, is immutable and cheap to copy, and may be used from many threads
// at once. It accepts any alignment, and leaves its input alone unless that is also the output. A
// bad argument throws std::invalid_argument; a size or a number of threads past what this process
// may use throws std::length_error.
#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <type_traits>

#include "prismfft/options.hpp"
#include "prismfft/problem.hpp"

namespace prismfft {

namespace detail {
template <typename T>
struct PlanState;
}  // namespace detail

/// T is float or double, as the problem's type requires.
template <typename T>
class Transform {
  static_assert(std::is_same_v<T, float> || std::is_same_v<T, double>,
                "T is float or double, also for complex data");

 public:
  explicit Transform(const Problem& problem, const PlanOptions& options = {});
  // No moves, so that no transform is ever left empty.
  Transform(const Transform&) = default;
  Transform& operator=(const Transform&) = default;
  ~Transform() = default;

  /// Each pointer is to the element whose indices are all 0, and they are equal for a transform in
  /// place. The spectrum is complex if the signal is, or if any axis is a Fourier axis. A complex
  /// array may also be passed as its real and imaginary parts, by a pointer to T.
  void forward(const T* signal, T* spectrum) const;
  void forward(const T* signal, std::complex<T>* spectrum) const;
  void forward(const std::complex<T>* signal, std::complex<T>* spectrum) const;
  void inverse(const T* spectrum, T* signal) const;
  void inverse(const std::complex<T>* spectrum, T* signal) const;
  void inverse(const std::complex<T>* spectrum, std::complex<T>* signal) const;

  /// The problem with its axes, kinds and strides filled in.
  const Problem& problem() const;
  /// The options as they really run. They make the same plan again.
  const PlanOptions& options() const;
  /// Bytes of tables that it holds, and of working memory that each calling thread needs.
  std::size_t plan_bytes() const;
  std::size_t scratch_bytes() const;

 private:
  std::shared_ptr<const detail::PlanState<T>> state_;
};

}  // namespace prismfft
