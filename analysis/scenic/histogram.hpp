#pragma once

#include <array>
#include <cstdint>

#include "support/image.hpp"

namespace prismfft::scenic {

/// The number of pixels at each level.
using Histogram = std::array<std::uint32_t, 256>;

/// Red, green and blue.
std::array<Histogram, 3> colour_histograms(const image::Image& rgb);

double mean_level(const Histogram& histogram);

}  // namespace prismfft::scenic
