// How batches and arrays of several dimensions split for scatter mode.
#pragma once

#include "fft/split/split.hpp"
#include "parallel/runtime/executor.hpp"

namespace prismfft::parallel {

/// A batch's parts are whole transforms. A single array's parts are its rows or planes, and the
/// root transforms the first axis.
template <typename T>
detail::SplitPtr<T> make_batch_split(const PlanRequest& request, std::size_t wanted_parts);

}  // namespace prismfft::parallel
