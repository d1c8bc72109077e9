// Transforms of arrays that start and end spread over the ranks, in natural order and with the
// conventions of prismfft/fft.hpp. A rank's share of the work and its memory follow what it owns.
//
// Any intracommunicator will do, and MPI_Init is left to the caller; MPI_COMM_NULL is one process
// without MPI. Making, running and destroying a plan are collective, and a bad argument on any rank
// throws the same exception on all. One thread uses a plan at a time.
#pragma once

#include <mpi.h>

#include <complex>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <vector>

#include "prismfft/options.hpp"

namespace prismfft {

/// A rank's consecutive rows (2-D) or planes (3-D) of a row-major array.
struct Slab {
  std::size_t local_rows = 0;  ///< along the first dimension; any count, zero included
  std::vector<std::size_t> other_dimensions{};  ///< the same on every rank
};

namespace detail {

/// What complex and real distributed plans tell about themselves.
template <typename T>
class DistributedBase {
  static_assert(std::is_same_v<T, float> || std::is_same_v<T, double>,
                "T is float or double, also for complex data");

 public:
  /// Points over all ranks.
  std::size_t size() const;
  /// This rank's points, and the place of its first one in the whole flat array.
  std::size_t local_count() const;
  std::size_t local_offset() const;
  /// Likewise in the spectrum. A complex plan's bins lie as its points do.
  std::size_t local_bins() const;
  std::size_t local_bin_offset() const;
  /// Bytes that this rank holds in tables, and as working memory.
  std::size_t plan_bytes() const;
  std::size_t scratch_bytes() const;

 protected:
  DistributedBase(MPI_Comm comm, const Slab& slab, const PlanOptions& options, bool real);
  ~DistributedBase();
  DistributedBase(DistributedBase&&) noexcept;
  DistributedBase& operator=(DistributedBase&&) noexcept;
  void run(bool inverse, std::span<const T> in, std::span<T> out);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace detail

/// Complex transforms. T is float or double. `in` and `out` are the same array or do not overlap.
template <typename T>
class DistributedPlan : public detail::DistributedBase<T> {
 public:
  /// Each rank says how many consecutive points it owns: any count, zero included.
  DistributedPlan(MPI_Comm comm, std::size_t local_count, const PlanOptions& options = {});
  DistributedPlan(MPI_Comm comm, const Slab& slab, const PlanOptions& options = {});

  void forward(std::span<const std::complex<T>> in, std::span<std::complex<T>> out);
  void inverse(std::span<const std::complex<T>> in, std::span<std::complex<T>> out);
};

/// Real transforms. In one dimension a rank gets bin k if it owns point 2k, and the owner of the
/// last point gets the last bin; a slab keeps its rows. `in` and `out` do not overlap.
template <typename T>
class DistributedRealPlan : public detail::DistributedBase<T> {
 public:
  DistributedRealPlan(MPI_Comm comm, std::size_t local_count, const PlanOptions& options = {});
  DistributedRealPlan(MPI_Comm comm, const Slab& slab, const PlanOptions& options = {});

  void forward(std::span<const T> in, std::span<std::complex<T>> out);
  void inverse(std::span<const std::complex<T>> in, std::span<T> out);
};

}  // namespace prismfft
