// Small copies of a picture. Features taken from one size do not depend on the camera's resolution.
#pragma once

#include <cstddef>
#include <vector>

#include "support/image.hpp"

namespace prismfft::scenic {

/// An RGB picture at another size. Each pixel is the mean of the whole pixels that it covers.
image::Image resized(const image::Image& rgb, std::size_t width, std::size_t height);

/// A square of values, row by row.
struct Plane {
  explicit Plane(std::size_t side_length) : side(side_length), values(side * side) {}

  float operator()(std::size_t x, std::size_t y) const { return values[y * side + x]; }
  float& operator()(std::size_t x, std::size_t y) { return values[y * side + x]; }

  /// The means of blocks of `block` x `block` values.
  Plane pooled(std::size_t block) const;
  double mean() const;
  /// Of the rows: 0 is the top third, and 2 the bottom one.
  double mean_of_third(std::size_t third) const;
  double variance() const;

  std::size_t side;
  std::vector<float> values;
};

/// The picture squeezed to a square, with levels from 0 to 1.
struct Thumbnail {
  static constexpr std::size_t kSide = 128;

  explicit Thumbnail(const image::Image& rgb);

  Plane light{kSide};
  Plane red_green{kSide};
  Plane yellow_blue{kSide};
  Plane saturation{kSide};
  Plane foliage{kSide};  ///< 1 for hues from yellow to green, and 0 for others
};

}  // namespace prismfft::scenic
