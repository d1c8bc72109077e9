// Pictures in memory, as readers give them and analyses take them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace prismfft::image {

/// 8-bit samples, row by row from the top, with no padding.
struct Image {
  std::size_t width = 0;
  std::size_t height = 0;
  std::size_t channels = 3;  ///< 1 for grey, or 3 for interleaved red, green and blue
  std::vector<std::uint8_t> samples{};

  /// Black, and of the given shape.
  static Image blank(std::size_t width, std::size_t height, std::size_t channels) {
    return {width, height, channels, std::vector<std::uint8_t>(width * height * channels)};
  }

  std::uint8_t* row(std::size_t y) { return samples.data() + y * width * channels; }
  const std::uint8_t* row(std::size_t y) const { return samples.data() + y * width * channels; }

  bool operator==(const Image&) const = default;
};

inline constexpr std::size_t kMostPixels = 150'000'000;
inline constexpr std::size_t kLongestSide = 65'535;

/// Why a picture cannot have this size, or nothing if it can.
std::string size_fault(std::uint64_t width, std::uint64_t height);

}  // namespace prismfft::image
