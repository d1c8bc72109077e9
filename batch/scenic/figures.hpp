// The gallery's figures, as markup that needs no other file. Its page styles them.
#pragma once

#include <string>
#include <vector>

#include "analysis/scenic/measure.hpp"
#include "support/image.hpp"

namespace prismfft::scenic {

/// Four <figure> elements: the picture, its traced lines, its histograms and its line lengths.
std::string picture_figures(const image::Image& rgb, const Measurement& measurement);

struct RatedPoint {
  std::string label;
  double actual = 0;
  double predicted = 0;
};

/// An <svg> element. There must be at least one point.
std::string rating_plot(const std::vector<RatedPoint>& points);

}  // namespace prismfft::scenic
