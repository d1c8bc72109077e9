// The roots of unity inside a butterfly, known at compile time.
#pragma once

#include <array>
#include <cstddef>
#include <numbers>

namespace prismfft::detail {

struct ConstantRoot {
  double cosine;
  double sine;
};

/// cos and sin of 2 pi k / kRadix, by their series, since <cmath> is not constexpr.
template <std::size_t kRadix>
inline constexpr std::array<ConstantRoot, kRadix> kConstantRoots = [] {
  std::array<ConstantRoot, kRadix> roots{};
  for (std::size_t k = 0; k < kRadix; ++k) {
    const long double turns = static_cast<long double>(k) / kRadix - (2 * k > kRadix ? 1 : 0);
    const long double angle = 2 * std::numbers::pi_v<long double> * turns;
    std::array<long double, 4> sums{};
    long double term = 1;
    for (std::size_t power = 0; power < 48; ++power) {
      sums[power % 4] += term;
      term *= angle / static_cast<long double>(power + 1);
    }
    roots[k] = {static_cast<double>(sums[0] - sums[2]), static_cast<double>(sums[1] - sums[3])};
  }
  return roots;
}();

/// The cosine and sine of 2 pi j k / kPrime, for j and then k from 1 to kPrime / 2.
template <typename T, std::size_t kPrime>
inline constexpr auto kPrimeRoots = [] {
  std::array<T, kPrime / 2 * (kPrime - 1)> roots{};
  for (std::size_t j = 1, i = 0; j <= kPrime / 2; ++j) {
    for (std::size_t k = 1; k <= kPrime / 2; ++k) {
      roots[i++] = static_cast<T>(kConstantRoots<kPrime>[j * k % kPrime].cosine);
      roots[i++] = static_cast<T>(kConstantRoots<kPrime>[j * k % kPrime].sine);
    }
  }
  return roots;
}();

}  // namespace prismfft::detail
