// What Transform, Plan and RealPlan hold, and how they run it.
#pragma once

#include "fft/plan/outline.hpp"
#include "fft/plan/single_call.hpp"

namespace prismfft::detail {

template <typename T>
struct PlanState {
  PlanState(const CheckedProblem& checked, const Outline& outline);

  CheckedProblem problem;
  Ways<T> ways;
  PlanOptions options;
  SingleCall<T> single_call{};
  std::size_t bins;
  std::size_t scratch_bytes;
  int threads;
  bool runs_in_place;

  /// With the calling thread's scratch, and no checks.
  [[gnu::always_inline]] void run(Direction direction, const T* in, T* out) const {
    const auto function = single_call.by_direction[index_of(direction)];
    if (function != nullptr)
      return function(in, out, single_call.tables[index_of(direction)], single_call.inverse_scale);
    if (scratch_bytes != 0 || threads != 1) return run_with_scratch(direction, in, out);
    ways.kernels[index_of(direction)]->run(direction, in, out, nullptr, nullptr);
  }
  /// In place on layouts that do not allow it, by way of a copy of the input.
  void run_on_copy(Direction direction, T* data) const;

 private:
  void run_with_scratch(Direction direction, const T* in, T* out) const;
  void run_kernel(Direction direction, const T* in, T* out, std::byte* scratch) const;
};

/// The outline for a caller's own threads. It uses one where waking more would cost what they save.
Outline outline_for_threads(const CheckedProblem& problem, const PlanOptions& options);

}  // namespace prismfft::detail
