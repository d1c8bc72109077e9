// The loops over every pixel, in vector code. All their arithmetic is exact, so every instruction
// set gives the same result.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "analysis/scenic/bitmap.hpp"
#include "support/image.hpp"

namespace prismfft::scenic {

/// Y = 0.299 R + 0.587 G + 0.114 B, rounded.
image::Image luminance(const image::Image& rgb);

/// The sum of each column of `rows` rows, which are as long as `sums`.
void sum_rows(const std::uint8_t* samples, std::size_t rows, std::span<std::uint32_t> sums);

/// Pixels where the Sobel gradient is longer than at its two neighbours across the edge.
struct Ridges {
  Bitmap weak;    ///< the gradient is past the low threshold
  Bitmap strong;  ///< and past the high one
  /// Of the weak ones, those within 45 degrees of vertical, by the side that is brighter.
  Bitmap brighter_right;
  Bitmap brighter_left;
};

Ridges find_ridges(const image::Image& grey, int low_threshold, int high_threshold);

}  // namespace prismfft::scenic
