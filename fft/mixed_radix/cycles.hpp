// The cost model of radix passes. It counts cycles for each block that a pass touches, on a core
// that does two vector operations a cycle. It only has to rank plans; the selector can measure
// close ones.
#pragma once

#include <limits>

#include "fft/mixed_radix/schedule.hpp"

namespace prismfft::detail {

inline constexpr double kNever = std::numeric_limits<double>::infinity();

/// Vector operations for each point of an unrolled butterfly without twiddles.
double butterfly_operations(std::size_t radix);
double pass_cycles(std::size_t radix, std::size_t registers);

/// Of a LaneTransform on one tile.
template <typename T>
double lane_cycles(const PassSet<T>& passes, std::span<const int> radices);

/// kNever if its vectors cannot run it.
template <typename T>
double modelled_cycles(const Schedule<T>& schedule, int threads);

}  // namespace prismfft::detail
