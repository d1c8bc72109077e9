// A problem on the executors that work by panels: one long Fourier line, or row-major slabs. They
// take consecutive points in the order of the ranks, so other boxes are reshaped on the way.
#pragma once

#include <mpi.h>

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "parallel/boxes/reshape.hpp"
#include "parallel/boxes/route.hpp"
#include "parallel/distributed/spread.hpp"

namespace prismfft::parallel::boxes {

/// The intervals that the executors work on. There are none unless the problem is one Fourier line
/// and more than one rank has some of it. A side that is null is free, as for find_route().
std::optional<Stage> split_line_stage(const WholeProblem& whole, const Shares& shares,
                                      const Tiling* signal, const Tiling* spectrum);

/// Collective. The given slabs, if the executors can take them as they lie and all ranks have the
/// same options. Panels stay in cache between their two exchanges, which a whole reshape does not.
std::optional<Stage> slab_stage(MPI_Comm comm, const WholeProblem& whole, const TiledArray& signal,
                                const TiledArray& spectrum, const PlanOptions& options);

template <typename T>
class PanelTransform {
 public:
  /// Collective, and an error is thrown on every rank. `sides` are the signal and the spectrum.
  PanelTransform(MPI_Comm comm, const WholeProblem& whole, const Stage& stage,
                 const std::array<TiledArray, 2>& sides, const PlanOptions& options);

  /// Collective. The scratch arrays have scratch_scalars().
  void run(bool inverse, const T* in, T* out, T* first_scratch, T* second_scratch);

  std::array<std::size_t, 2> scratch_scalars() const;
  /// What the executor holds, beside the scratch arrays.
  std::size_t scratch_bytes() const { return executor_->footprint().scratch_bytes; }
  /// As ParallelPlan names it for the same problem.
  Algorithm algorithm() const { return algorithm_; }

 private:
  /// Between this rank's box and its interval.
  struct Side {
    Reshape to_interval;
    Reshape to_box;
    std::size_t scalars;  ///< of the interval
    bool differs;         ///< if not, the executor can work on the box itself
  };

  Crew crew_;
  bool real_;
  Algorithm algorithm_;
  std::array<T, 2> scales_;  ///< forward and inverse, beyond what the executor applies
  ExecutorPtr<T> executor_;
  std::vector<Side> sides_;
};

}  // namespace prismfft::parallel::boxes
