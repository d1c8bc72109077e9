// Reads PNM (P1 to P7), JPEG, PNG, TIFF and BMP, told apart by their contents.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "support/image.hpp"

namespace prismfft::image {

struct Photograph {
  /// RGB, upright. Grey is copied to each channel, alpha is dropped, and profiles are ignored.
  Image image;
  std::vector<std::string> comments{};  ///< PNM or JPEG comments, or a TIFF or PNG description
  std::string exif_date{};              ///< as the camera wrote it, if it did
};

/// Throws std::runtime_error with the reason, but not the path, for a file that is damaged,
/// truncated, of another format or too large.
Photograph read_photograph(const std::string& path);

/// The usual extensions of those formats, such as ".ppm".
std::vector<std::string> image_extensions();

}  // namespace prismfft::image
