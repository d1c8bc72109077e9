// What the harness assumes of single algorithms, beyond the library's table. An algorithm that is
// not named here takes N log N operations, with an error that grows as the root of log N.
#pragma once

#include "prismfft/options.hpp"

namespace prismfft::harness {

/// What the default plan rests on at sizes with small prime factors, and at the rest.
inline constexpr Algorithm kSmoothDefault = Algorithm::mixed_radix;
inline constexpr Algorithm kRoughDefault = Algorithm::bluestein;

inline constexpr Algorithm kLeastCode = Algorithm::radix2_dit;

constexpr Algorithm fewest_operations(bool real) {
  return real ? Algorithm::split_radix : Algorithm::modified_split_radix;
}

constexpr bool is_quadratic(Algorithm algorithm) { return algorithm == Algorithm::dft; }

/// The direct sum and the QFT's divisions by cosines lose accuracy as the root of the size.
constexpr bool loses_accuracy(Algorithm algorithm) {
  return algorithm == Algorithm::dft || algorithm == Algorithm::qft;
}

}  // namespace prismfft::harness
