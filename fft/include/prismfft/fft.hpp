// Fourier transforms with NumPy's conventions: forward is unscaled with a negative exponent,
// inverse is scaled by 1/N, and output is in natural order.
//
// A plan measures nothing, is immutable and cheap to copy, and may be used from many threads at
// once. It accepts any alignment, leaves its input alone unless that is also the output, and
// allocates nothing after a thread's first call. A bad argument throws std::invalid_argument; a
// size or a number of threads past what this process may use throws std::length_error.
#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>

#include "prismfft/options.hpp"

namespace prismfft {

namespace detail {

template <typename T>
struct PlanState;

/// What complex and real plans tell about themselves.
template <typename T>
class PlanBase {
  static_assert(std::is_same_v<T, float> || std::is_same_v<T, double>,
                "T is float or double, also for complex data");

 public:
  /// Points in the time domain, over all dimensions and the whole batch.
  std::size_t size() const;
  /// The options with `algorithm`, `form` and `radices` as they really run.
  const PlanOptions& options() const;
  /// Bytes of tables that the plan holds.
  std::size_t plan_bytes() const;
  /// Bytes of working memory that each calling thread needs.
  std::size_t scratch_bytes() const;

 protected:
  PlanBase(const Shape& shape, const PlanOptions& options, bool real);
  // No moves, so that no plan is ever left empty.
  PlanBase(const PlanBase&) = default;
  PlanBase& operator=(const PlanBase&) = default;
  ~PlanBase() = default;

  const PlanState<T>& state() const { return *state_; }

 private:
  std::shared_ptr<const PlanState<T>> state_;
};

}  // namespace detail

/// Complex transforms. T is float or double. `in` and `out` are the same array or do not overlap.
template <typename T>
class Plan : public detail::PlanBase<T> {
 public:
  explicit Plan(std::size_t size, const PlanOptions& options = {});
  explicit Plan(const Shape& shape, const PlanOptions& options = {});

  void forward(std::span<const std::complex<T>> in, std::span<std::complex<T>> out) const;
  void inverse(std::span<const std::complex<T>> in, std::span<std::complex<T>> out) const;
};

/// Real transforms: the last dimension's n reals give n/2+1 bins. `in` and `out` do not overlap,
/// except that a single one-dimensional transform may start both at the same address.
template <typename T>
class RealPlan : public detail::PlanBase<T> {
 public:
  explicit RealPlan(std::size_t size, const PlanOptions& options = {});
  explicit RealPlan(const Shape& shape, const PlanOptions& options = {});

  /// Complex values in the frequency domain.
  std::size_t bins() const;

  void forward(std::span<const T> in, std::span<std::complex<T>> out) const;
  /// As in NumPy, the imaginary parts of bin 0 and of an even size's last bin are ignored.
  void inverse(std::span<const std::complex<T>> in, std::span<T> out) const;
};

}  // namespace prismfft
