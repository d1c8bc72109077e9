// Transforms of arrays that start and end spread over the ranks. DistributedTransform takes any
// Problem over any boxes. The plans take consecutive points or rows, in natural order and with the
// conventions of prismfft/fft.hpp; a rank's share of their work and memory follows what it owns.
//
// Any intracommunicator will do, and MPI_Init is left to the caller; MPI_COMM_NULL is one process
// without MPI. Making, running and destroying a plan are collective, and a bad argument on any rank
// throws the same exception on all. One thread uses a plan at a time.
#pragma once

#include <mpi.h>

#include <complex>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "prismfft/options.hpp"
#include "prismfft/problem.hpp"

namespace prismfft {

/// The part of an array that a rank holds. It is empty if any length is 0.
struct Box {
  std::vector<std::size_t> start{};  ///< the indices of its first element in the whole array
  std::vector<std::size_t> shape{};
  /// In this rank's memory, in elements and of either sign. Empty is row-major.
  std::vector<std::ptrdiff_t> strides{};

  bool operator==(const Box&) const = default;
};

/// A rank's boxes. Over the ranks, those of a side hold each element once. A side that every rank
/// leaves out is picked to need the least communication, and is row-major.
struct Boxes {
  std::optional<Box> signal{};
  std::optional<Box> spectrum{};  ///< within spectrum_shape(problem)
};

/// This rank's part of a good split of the signal: whole transforms of a batch or slabs where those
/// keep the ranks busy, pencils past that, and intervals of one Fourier line. It is row-major.
/// Nothing is sent.
Box default_box(MPI_Comm comm, const Problem& problem);
/// Collective. Likewise, with parts in proportion to the speed that each rank gives for itself, in
/// any one unit. A rank of speed 0 holds nothing.
Box default_box(MPI_Comm comm, const Problem& problem, double speed);

/// A Transform over ranks. T is float or double, as the problem's type requires. A rank's share of
/// the work follows its share of the boxes.
template <typename T>
class DistributedTransform {
  static_assert(std::is_same_v<T, float> || std::is_same_v<T, double>,
                "T is float or double, also for complex data");

 public:
  /// The problem is the whole one, without strides. The options have no radices and no recipe.
  DistributedTransform(MPI_Comm comm, const Problem& problem, const Boxes& boxes = {},
                       const PlanOptions& options = {});
  ~DistributedTransform();
  DistributedTransform(DistributedTransform&&) noexcept;
  DistributedTransform& operator=(DistributedTransform&&) noexcept;

  /// As for Transform. Each pointer is to the first element of this rank's box, and may be null if
  /// that is empty. They are equal, or the arrays do not overlap. Nothing but the elements of the
  /// output box is written.
  void forward(const T* signal, T* spectrum);
  void forward(const T* signal, std::complex<T>* spectrum);
  void forward(const std::complex<T>* signal, std::complex<T>* spectrum);
  void inverse(const T* spectrum, T* signal);
  void inverse(const std::complex<T>* spectrum, T* signal);
  void inverse(const std::complex<T>* spectrum, std::complex<T>* signal);

  /// What this rank holds, with the strides filled in.
  const Box& signal_box() const;
  const Box& spectrum_box() const;
  /// Bytes of working memory on this rank.
  std::size_t scratch_bytes() const;
  /// The same on every rank, and never automatic. It is mixed_radix only if no part runs another.
  Algorithm algorithm() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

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
