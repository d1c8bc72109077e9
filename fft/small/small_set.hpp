// Straight-line code for transforms so small that the calls between general passes would take
// longer than their arithmetic. Each function costs build time and wider vectors would stay half
// empty, so there is one set: for AVX2, which AVX-512 processors use too, or for NEON.
#pragma once

#include <array>
#include <cstddef>

#include "fft/passes/pass_set.hpp"

namespace prismfft::detail {

inline constexpr std::size_t kLongestShortRow = 32;
inline constexpr std::size_t kMostSmallLanes = 8;
inline constexpr std::size_t kBlockSide = 8;

/// Consecutive lines, each so many scalars after the one before.
template <typename T>
struct ShortRows {
  std::ptrdiff_t in = 0;
  std::ptrdiff_t out = 0;
  T scale = 1;
  bool packed = false;    ///< see Task::packed
  std::size_t ahead = 0;  ///< if not 0, how many tiles ahead to prefetch
};

template <typename T>
struct SmallSet {
  using Rows = void (*)(const T* in, T* out, const ShortRows<T>& rows, std::size_t tiles);

  /// The two halves of a matrix whose sides are one butterfly each, and at least L. `reversed`
  /// makes a butterfly an inverse one.
  struct Stages {
    std::size_t lanes = 0;
    /// By the number of rows: the butterflies down the columns, their twiddles and the turn. The
    /// twiddles are as Turn's, times the scale.
    std::array<void (*)(const T* in, T* blocks, std::size_t columns, bool reversed,
                        const T* twiddles, T scale),
               kMaxUnrolledRadix + 1>
        down{};
    /// By the number of columns.
    std::array<void (*)(const T* blocks, T* out, std::size_t rows, bool reversed),
               kMaxUnrolledRadix + 1>
        across{};
  };

  std::size_t lanes = 0;
  /// By complex points or pairs of reals, by Domain, and by Direction. Most sizes have none.
  std::array<std::array<std::array<Rows, 2>, 2>, kLongestShortRow + 1> short_rows{};
  std::array<Stages, 2> stages{};  ///< on whole vectors, and on halves where those hold 4 lanes
  /// out = left x in x right, for row-major matrices of 8 x 8. The strides are those of the rows.
  void (*block)(const T* in, std::ptrdiff_t in_stride, T* out, std::ptrdiff_t out_stride,
                const T* left, const T* right) = nullptr;
};

/// Empty for the scalar form, and on processors that have neither.
template <typename T>
const SmallSet<T>& small_set(Form form);

}  // namespace prismfft::detail
