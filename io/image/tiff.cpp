#include <tiffio.h>
#include <unistd.h>

#include <array>
#include <cstdarg>
#include <memory>
#include <stdexcept>

#include "io/image/formats.hpp"

namespace prismfft::image {
namespace {

using TiffFile = std::unique_ptr<TIFF, decltype(&TIFFCleanup)>;
using TiffMessage = std::array<char, 1024>;

int keep_first_tiff_error(TIFF*, void* data, const char*, const char* format, va_list values) {
  auto& message = *static_cast<TiffMessage*>(data);
  if (message[0] == '\0') std::vsnprintf(message.data(), message.size(), format, values);
  return 1;
}

int ignore_tiff_warning(TIFF*, void*, const char*, const char*, va_list) { return 1; }

TiffFile open_tiff(std::FILE* file, TiffMessage& message) {
  const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(
      TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keep_first_tiff_error, &message);
  TIFFOpenOptionsSetWarningHandlerExtR(options.get(), ignore_tiff_warning, nullptr);
  TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), 8 * kMostPixels);
  lseek(fileno(file), 0, SEEK_SET);
  // "m": a mapped file that shrinks would kill the process.
  return {TIFFFdOpenExt(fileno(file), "TIFF", "rm", options.get()), TIFFCleanup};
}

void check_tiff_pieces(TIFF* tiff, const Source& source) {
  const std::uint32_t pieces =
      TIFFIsTiled(tiff) != 0 ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
  for (std::uint32_t i = 0; i < pieces; ++i) {
    check_length(source, TIFFGetStrileOffset(tiff, i) + TIFFGetStrileByteCount(tiff, i));
  }
}

/// libtiff clears a whole strip before it finds that the data is not there.
std::uint64_t least_tiff_bytes(TIFF* tiff, std::uint64_t width, std::uint64_t height) {
  constexpr std::uint64_t kBestPackBitsRatio = 64;
  constexpr std::uint64_t kBestLzwRatio =
      4096;  // a code stands for fewer bytes than there are codes
  std::uint16_t compression = COMPRESSION_NONE;
  TIFFGetField(tiff, TIFFTAG_COMPRESSION, &compression);
  const std::uint64_t plain_bytes = TIFFScanlineSize64(tiff) * height;
  switch (compression) {
    case COMPRESSION_NONE:
      return plain_bytes;
    case COMPRESSION_PACKBITS:
      return plain_bytes / kBestPackBitsRatio;
    case COMPRESSION_LZW:
      return plain_bytes / kBestLzwRatio;
    case COMPRESSION_DEFLATE:
    case COMPRESSION_ADOBE_DEFLATE:
      return plain_bytes / kBestDeflateRatio;
    case COMPRESSION_JPEG:
      return width * height / kMostJpegPixelsInAByte;
    default:
      return 0;
  }
}

// libtiff multiplies colours by an unassociated alpha, and leaves them alone for an associated one.
void keep_colours_under_alpha(TIFF* tiff) {
  std::uint16_t count = 0;
  std::uint16_t* kinds = nullptr;
  if (TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &count, &kinds) != 0 && count == 1) {
    std::uint16_t associated = EXTRASAMPLE_ASSOCALPHA;
    TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &associated);
  }
}

}  // namespace

Photograph decode_tiff(const Source& source) {
  TiffMessage message{};
  const auto failure = [&] {
    return std::runtime_error(std::string("unreadable or truncated TIFF: ") + message.data());
  };
  const TiffFile tiff = open_tiff(source.file, message);
  if (!tiff) throw failure();
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint16_t orientation = ORIENTATION_TOPLEFT;
  TIFFGetField(tiff.get(), TIFFTAG_IMAGEWIDTH, &width);
  TIFFGetField(tiff.get(), TIFFTAG_IMAGELENGTH, &height);
  TIFFGetField(tiff.get(), TIFFTAG_ORIENTATION, &orientation);
  check_dimensions(width, height);
  check_length(source, least_tiff_bytes(tiff.get(), width, height));
  check_tiff_pieces(tiff.get(), source);
  keep_colours_under_alpha(tiff.get());

  // Asking for the file's own orientation gives the rows as stored: libtiff cannot transpose.
  const std::size_t pixels = std::size_t{width} * height;
  const auto packed = std::make_unique_for_overwrite<std::uint32_t[]>(pixels);
  if (TIFFReadRGBAImageOriented(tiff.get(), width, height, packed.get(), orientation, 1) == 0) {
    throw failure();
  }
  Photograph photograph{.image = Image::blank(width, height, 3)};
  for (std::size_t i = 0; i < pixels; ++i) {
    photograph.image.samples[3 * i] = TIFFGetR(packed[i]);
    photograph.image.samples[3 * i + 1] = TIFFGetG(packed[i]);
    photograph.image.samples[3 * i + 2] = TIFFGetB(packed[i]);
  }
  turn_upright(photograph.image, orientation);
  const char* description = nullptr;
  if (TIFFGetField(tiff.get(), TIFFTAG_IMAGEDESCRIPTION, &description) != 0) {
    photograph.comments.emplace_back(description);
  }
  return photograph;
}

}  // namespace prismfft::image
