// Writes pictures into memory.
#pragma once

#include <string>

#include "support/image.hpp"

namespace prismfft::image {

/// The bytes of a PNG file.
std::string encode_png(const Image& image);
/// The bytes of a JPEG file, of a quality for previews.
std::string encode_jpeg(const Image& image);

}  // namespace prismfft::image
