// The decoder of each format, and what they share.
#pragma once

#include <csetjmp>
#include <cstdint>
#include <cstdio>
#include <span>
#include <string>
#include <string_view>

#include "io/image/reader.hpp"
#include "io/image/writer.hpp"

namespace prismfft::image {

inline constexpr std::uint64_t kBestDeflateRatio = 1032;
/// Huffman coding spends at least a bit on each block of 64 pixels.
inline constexpr std::uint64_t kMostJpegPixelsInAByte = 512;

/// An open file, at its start.
struct Source {
  std::FILE* file;
  std::uint64_t bytes;
};

Photograph decode_pnm(const Source& source);
Photograph decode_jpeg(const Source& source);
Photograph decode_png(const Source& source);
Photograph decode_tiff(const Source& source);
Photograph decode_bmp(const Source& source);

/// Throws for a picture that is empty or past the limits.
void check_dimensions(std::uint64_t width, std::uint64_t height);
/// Throws if the file is too short for what its header promises, before memory is spent on that.
void check_length(const Source& source, std::uint64_t needed);

/// Turns a picture upright, given its TIFF or EXIF orientation from 1 to 8.
void turn_upright(Image& image, unsigned orientation);
/// Takes the orientation and date from an EXIF block that starts at its TIFF header. A damaged
/// block is ignored, as viewers do.
void apply_exif(Photograph& photograph, std::span<const std::uint8_t> block);

/// Runs `step`, and returns false if a C library jumped to `landing`. No object with a destructor
/// may be alive in `step` during a call of that library.
template <typename Step>
bool run_until_longjmp(std::jmp_buf& landing, const Step& step) {
  if (setjmp(landing) != 0) return false;
  step();
  return true;
}

}  // namespace prismfft::image
