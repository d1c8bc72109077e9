// Canny's edge detector with 3x3 Sobel masks and the Euclidean length of the gradient.
#pragma once

#include "analysis/scenic/bitmap.hpp"
#include "support/image.hpp"

namespace prismfft::scenic {

/// An edge starts where the gradient passes the high threshold, and goes on while it passes the
/// low.
inline constexpr int kLowEdgeThreshold = 60;
inline constexpr int kHighEdgeThreshold = 120;

struct Edges {
  Bitmap all;
  /// Those within 45 degrees of vertical, by the side that is brighter.
  Bitmap brighter_right;
  Bitmap brighter_left;
};

Edges find_edges(const image::Image& grey);

}  // namespace prismfft::scenic
