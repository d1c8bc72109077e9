#pragma once

#include "fft/plan/task.hpp"

namespace prismfft::detail {

/// How many turns of an array's outermost loop to finish at a time, while they are in cache. It is
/// 0 where nothing is gained by that.
std::size_t turns_at_a_time(const Task& task);

}  // namespace prismfft::detail
