// The modes in which rank 0 holds the data and a strategy divides the work.
#pragma once

#include <span>

#include "parallel/runtime/executor.hpp"
#include "prismfft/distribution.hpp"

namespace prismfft::parallel {

template <typename T>
class DividedExecutor : public Executor<T> {
 public:
  /// Collective: speeds, latency and transfer for a whole transform of cost 1.
  virtual Workload measure() = 0;
  /// Divides the work by `strategy` from now on. `known` lacks only the costs. Must come before
  /// run(), with the same arguments on every rank.
  virtual void follow(const Strategy& strategy, const Workload& known) = 0;
};

template <typename T>
using DividedPtr = std::unique_ptr<DividedExecutor<T>>;

/// Rank 0's arrays.
template <typename T>
struct Arrays {
  std::span<T> signal;
  std::span<T> spectrum;
};

// These are collective, and an error is thrown on every rank.

template <typename T>
DividedPtr<T> make_scatter(Crew& crew, const PlanRequest& request, bool needs_fine_parts);

/// Sets `arrays`, on every rank, to those in the executor's window: the only ones it can run on.
template <typename T>
DividedPtr<T> make_shared_window(Crew& crew, const PlanRequest& request, Arrays<T>& arrays);

/// Has `executor` follow `strategy`, after measuring if that is wanted.
template <typename T>
void adopt_strategy(Crew& crew, DividedExecutor<T>& executor, const Strategy& strategy);

/// Has `executor` follow the master's share that measurements predict, with or without overlap,
/// unless a trial shows even shares, or the master alone, to be faster. Overwrites the spectrum.
template <typename T>
void adopt_fastest_master_share(Crew& crew, DividedExecutor<T>& executor, const Arrays<T>& arrays);

}  // namespace prismfft::parallel
