// Facts about the kinds of transform.
#pragma once

#include <cstddef>

#include "prismfft/options.hpp"

namespace prismfft::detail {

constexpr bool is_sine(Kind kind) { return kind >= Kind::dst1 && kind <= Kind::dst4; }

/// 1 to 4 for a cosine or sine transform, and otherwise 0.
constexpr int type_of(Kind kind) {
  if (kind == Kind::fourier || kind == Kind::hartley) return 0;
  return 1 + static_cast<int>(kind) - static_cast<int>(is_sine(kind) ? Kind::dst1 : Kind::dct1);
}

/// The period of the signal that the kind implies, which is also what a plain forward and inverse
/// transform together multiply by.
constexpr std::size_t period_of(Kind kind, std::size_t size) {
  if (type_of(kind) == 1) return is_sine(kind) ? 2 * (size + 1) : 2 * (size - 1);
  return type_of(kind) == 0 ? size : 2 * size;
}

}  // namespace prismfft::detail
