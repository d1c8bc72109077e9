#include <fmt/core.h>

#include <stdexcept>

#include "analysis/image/formats.hpp"

namespace prismfft::image {

std::string size_fault(std::uint64_t width, std::uint64_t height) {
  if (width == 0 || height == 0) return fmt::format("{}x{} pixels is an empty size", width, height);
  if (width <= kLongestSide && height <= kLongestSide && width * height <= kMostPixels) return {};
  return fmt::format("{}x{} pixels is past the limit of {} megapixels and {} pixels a side", width,
                     height, kMostPixels / 1'000'000, kLongestSide);
}

void check_dimensions(std::uint64_t width, std::uint64_t height) {
  if (const std::string fault = size_fault(width, height); !fault.empty()) {
    throw std::runtime_error(fault);
  }
}

void check_length(const Source& source, std::uint64_t needed) {
  if (source.bytes < needed) {
    throw std::runtime_error(fmt::format(
        "truncated: the file has {} bytes, and its header calls for {}", source.bytes, needed));
  }
}

}  // namespace prismfft::image
