// A planned transform without checks or storage of its own for working data.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "fft/plan/team.hpp"
#include "prismfft/options.hpp"

namespace prismfft::detail {

enum class Direction { forward, inverse };
enum class Domain { complex, real };

constexpr Domain domain_of(DataType type) {
  return type == DataType::float32 || type == DataType::float64 ? Domain::real : Domain::complex;
}

constexpr bool is_single_precision(DataType type) {
  return type == DataType::float32 || type == DataType::complex64;
}

/// The place of a direction in an array of two.
constexpr std::size_t index_of(Direction direction) {
  return direction == Direction::forward ? 0 : 1;
}

template <typename Table>
std::size_t bytes_of(const Table& table) {
  return table.capacity() * sizeof(typename Table::value_type);
}

template <typename T>
class Kernel {
 public:
  virtual ~Kernel() = default;

  /// Complex data is interleaved, at any alignment, and `in` may equal `out`. `scratch` is
  /// 64-byte aligned and holds scratch_bytes(the team's workers).
  ///
  /// With a team, every access to `in`, `out` and `scratch` happens inside Team::share, and no
  /// pointer is stored in them: ranks that map the arrays at different addresses can all call this.
  virtual void run(Direction direction, const T* in, T* out, std::byte* scratch,
                   Team* team) const = 0;

  /// A multiple of 64.
  virtual std::size_t scratch_bytes(int workers) const = 0;
  virtual std::size_t table_bytes() const = 0;
  /// Scalar where the size is too small to fill vectors, whatever was asked for.
  virtual Form form() const = 0;
  /// As in PlanOptions, for the kernel at the root of a plan.
  virtual std::vector<int> radices() const { return {}; }
};

template <typename T>
using KernelPtr = std::shared_ptr<const Kernel<T>>;

/// Complex values in the spectrum. Throws if a plan cannot take the shape.
std::size_t bins_of(const Shape& shape, Domain domain);

/// The kernel behind Plan or RealPlan, with the same checks and scaling. `options.threads` is how
/// many workers to favour; a team of any size can run it.
template <typename T>
KernelPtr<T> make_kernel(const Shape& shape, Domain domain, const PlanOptions& options);

/// Complex transforms along the middle axis of a row-major array [outer][size][inner].
template <typename T>
KernelPtr<T> make_axis_kernel(std::size_t outer, std::size_t size, std::size_t inner,
                              const PlanOptions& options);

}  // namespace prismfft::detail
