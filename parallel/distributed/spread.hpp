// Transforms whose data starts and ends spread over the ranks.
#pragma once

#include "parallel/distributed/layout.hpp"
#include "parallel/runtime/executor.hpp"

namespace prismfft::parallel {

template <typename T>
struct Spread {
  Layout signal;    ///< in points
  Layout spectrum;  ///< in bins
  ExecutorPtr<T> executor;
};

/// The things that ranks hold whole: a batch's transforms, or else steps of the first dimension.
std::size_t spread_units(const Shape& shape);

/// Collective, and an error is thrown on every rank. `units` says who holds which spread_units().
template <typename T>
Spread<T> make_spread(Crew& crew, const PlanRequest& request, const Layout& units);

/// One complex transform of any size. The layouts may end early, as for FourStep::run.
template <typename T>
ExecutorPtr<T> make_complex_line(Crew& crew, std::size_t size, const Layout& signal,
                                 const Layout& spectrum, const PlanOptions& options);

/// Where the bins of a real transform lie: bin k with point 2k, and the last with the last.
Layout real_bins_layout(const Layout& signal);

template <typename T>
ExecutorPtr<T> make_real_line(Crew& crew, const Layout& signal, const PlanOptions& options);

/// One transform of two or three dimensions, of which each rank holds some `rows`.
template <typename T>
ExecutorPtr<T> make_slabs(Crew& crew, const PlanRequest& request, const Layout& rows);

}  // namespace prismfft::parallel
