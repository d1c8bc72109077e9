// Small estimates that several analyses of sound make.
#pragma once

#include <algorithm>
#include <ranges>

namespace prismfft::audio {

/// Of an even count the upper of the middle two, and of none 0. Reorders the values.
template <std::ranges::random_access_range Values>
std::ranges::range_value_t<Values> partition_median(Values&& values) {
  if (std::ranges::empty(values)) return 0;
  const auto middle = std::ranges::begin(values) + std::ranges::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

/// Steps from the middle one of three even samples to the top of the parabola through them.
template <typename Sample>
double parabola_shift(Sample before, Sample middle, Sample after) {
  return 0.5 * (after - before) / (2.0 * middle - before - after);
}

}  // namespace prismfft::audio
