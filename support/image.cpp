#include "support/image.hpp"

#include <fmt/core.h>

namespace prismfft::image {

std::string size_fault(std::uint64_t width, std::uint64_t height) {
  if (width == 0 || height == 0) return fmt::format("{}x{} pixels is an empty size", width, height);
  if (width <= kLongestSide && height <= kLongestSide && width * height <= kMostPixels) return {};
  return fmt::format("{}x{} pixels is past the limit of {} megapixels and {} pixels a side", width,
                     height, kMostPixels / 1'000'000, kLongestSide);
}

}  // namespace prismfft::image
