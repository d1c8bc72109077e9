// The limits on sound that readers and analyses share.
#pragma once

#include <cmath>

namespace prismfft::audio {

inline constexpr int kLowestRate = 1000;
inline constexpr int kHighestRate = 768000;

/// Floating-point files may hold integer-sized samples; squares of larger ones would overflow.
template <typename Sample>
bool is_usable_sample(Sample sample) {
  return std::abs(sample) <= Sample{1e10};
}

}  // namespace prismfft::audio
