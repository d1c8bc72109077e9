// Windows and OS/2 bitmaps: palettes, run lengths, bit fields and plain colour.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <stdexcept>

#include "io/image/formats.hpp"

namespace prismfft::image {
namespace {

enum BmpCompression : std::uint32_t {
  kBmpPlain = 0,
  kBmpRuns8 = 1,
  kBmpRuns4 = 2,
  kBmpBitFields = 3,
  kBmpAlphaBitFields = 6
};

[[noreturn]] void refuse_short_bmp() {
  throw std::runtime_error("truncated: the BMP data ends early");
}

std::uint32_t read_little_endian(std::FILE* file, int bytes) {
  std::uint32_t value = 0;
  for (int i = 0; i < bytes; ++i) {
    const int byte = getc_unlocked(file);
    if (byte == EOF) refuse_short_bmp();
    value |= static_cast<std::uint32_t>(byte) << (8 * i);
  }
  return value;
}

struct BmpHeader {
  std::uint32_t pixels_at = 0;
  std::size_t width = 0;
  std::size_t height = 0;
  bool top_down = false;
  std::uint32_t bits = 0;
  std::uint32_t compression = kBmpPlain;
  std::array<std::uint32_t, 3> masks{0xff0000, 0xff00, 0xff};
  std::array<std::uint32_t, 256> palette{};

  bool has_runs() const { return compression == kBmpRuns8 || compression == kBmpRuns4; }
  std::size_t row_bytes() const { return (width * bits + 31) / 32 * 4; }
};

void check_bmp_coding(const BmpHeader& header) {
  const std::uint32_t bits = header.bits;
  const std::uint32_t coding = header.compression;
  const bool fields = coding == kBmpBitFields || coding == kBmpAlphaBitFields;
  if ((coding == kBmpPlain && (bits == 24 || (std::has_single_bit(bits) && bits <= 32))) ||
      (coding == kBmpRuns8 && bits == 8) || (coding == kBmpRuns4 && bits == 4) ||
      (fields && (bits == 16 || bits == 32))) {
    return;
  }
  throw std::runtime_error(
      fmt::format("a BMP with {} bits a pixel and compression {} is not supported", bits, coding));
}

BmpHeader read_bmp_header(std::FILE* file) {
  const auto field = [&](long at, int bytes) {
    if (std::fseek(file, at, SEEK_SET) != 0) refuse_short_bmp();
    return read_little_endian(file, bytes);
  };
  BmpHeader header{.pixels_at = field(10, 4)};
  const std::uint32_t size = field(14, 4);
  const bool core = size == 12;
  if (!core && (size < 16 || size > 124)) {
    throw std::runtime_error(fmt::format("{} bytes is not the size of a BMP header", size));
  }
  const std::int64_t height = static_cast<std::int32_t>(core ? field(20, 2) : field(22, 4));
  header.width = field(18, core ? 2 : 4);
  header.height = static_cast<std::size_t>(std::abs(height));
  header.top_down = height < 0;
  header.bits = field(core ? 24 : 28, 2);
  if (size >= 20) header.compression = field(30, 4);
  check_dimensions(header.width, header.height);
  check_bmp_coding(header);

  if (header.bits == 16) header.masks = {0x7c00, 0x3e0, 0x1f};
  if (header.compression >= kBmpBitFields) {
    header.masks = {field(54, 4), field(58, 4), field(62, 4)};
  }
  if (header.bits <= 8) {
    const std::uint32_t used = size >= 36 ? field(46, 4) : 0;
    const long entry_bytes = core ? 3 : 4;
    for (long i = 0; i < (used == 0 ? 1U << header.bits : std::min(used, 256U)); ++i) {
      const long at = 14 + size + i * entry_bytes;
      if (at < header.pixels_at) header.palette[i] = field(at, 3);
    }
  }
  return header;
}

// `y` counts rows as the file stores them.
void put_bmp_pixel(const BmpHeader& header, std::size_t x, std::size_t y, std::uint32_t value,
                   Image& image) {
  if (x >= header.width || y >= header.height) return;
  if (header.bits <= 8) value = header.palette[value];
  std::uint8_t* pixel = image.row(header.top_down ? y : header.height - 1 - y) + 3 * x;
  for (const std::uint64_t mask : header.masks) {
    *pixel++ = mask == 0 ? 0 : static_cast<std::uint8_t>(((value & mask) * 255 + mask / 2) / mask);
  }
}

// The usual kind, which needs no masks: blue, green, red and perhaps a spare byte.
void read_bmp_colour_row(std::FILE* file, const BmpHeader& header, std::uint8_t* pixel) {
  const std::size_t step = header.bits / 8;
  std::vector<std::uint8_t> bytes(header.width * step);
  if (std::fread(bytes.data(), 1, bytes.size(), file) != bytes.size()) refuse_short_bmp();
  for (std::size_t at = 0; at < bytes.size(); at += step) {
    pixel = std::reverse_copy(&bytes[at], bytes.data() + at + 3, pixel);
  }
}

void read_bmp_rows(std::FILE* file, const BmpHeader& header, Image& image) {
  for (std::size_t y = 0; y < header.height; ++y) {
    std::fseek(file, static_cast<long>(header.pixels_at + y * header.row_bytes()), SEEK_SET);
    if (header.compression == kBmpPlain && header.bits >= 24) {
      read_bmp_colour_row(file, header, image.row(header.top_down ? y : header.height - 1 - y));
      continue;
    }
    std::uint32_t byte = 0;
    for (std::size_t x = 0; x < header.width; ++x) {
      if (header.bits >= 8) {
        put_bmp_pixel(header, x, y, read_little_endian(file, static_cast<int>(header.bits / 8)),
                      image);
        continue;
      }
      const std::size_t bit = x * header.bits % 8;
      if (bit == 0) byte = read_little_endian(file, 1);
      put_bmp_pixel(header, x, y, byte >> (8 - header.bits - bit) & ((1U << header.bits) - 1),
                    image);
    }
  }
}

void read_bmp_runs(std::FILE* file, const BmpHeader& header, Image& image) {
  std::fseek(file, header.pixels_at, SEEK_SET);
  const bool nibbles = header.bits == 4;
  const auto index = [&](std::uint32_t byte, std::uint32_t i) {
    return nibbles ? (i % 2 == 0 ? byte >> 4 : byte & 15) : byte;
  };
  for (std::size_t x = 0, y = 0; y < header.height;) {
    const std::uint32_t count = read_little_endian(file, 1);
    const std::uint32_t code = read_little_endian(file, 1);
    if (count > 0) {
      for (std::uint32_t i = 0; i < count; ++i) {
        put_bmp_pixel(header, x++, y, index(code, i), image);
      }
    } else if (code == 0) {  // the end of a row
      x = 0;
      ++y;
    } else if (code == 1) {  // the end of the picture
      return;
    } else if (code == 2) {  // a jump
      x += read_little_endian(file, 1);
      y += read_little_endian(file, 1);
    } else {  // `code` literal pixels, padded to 16 bits
      std::uint32_t byte = 0;
      for (std::uint32_t i = 0; i < code; ++i) {
        if (!nibbles || i % 2 == 0) byte = read_little_endian(file, 1);
        put_bmp_pixel(header, x++, y, index(byte, i), image);
      }
      if ((nibbles ? (code + 1) / 2 : code) % 2 == 1) read_little_endian(file, 1);
    }
  }
}

}  // namespace

Photograph decode_bmp(const Source& source) {
  const BmpHeader header = read_bmp_header(source.file);
  // The last row's padding is often left out.
  const std::size_t plain_bytes =
      header.row_bytes() * (header.height - 1) + (header.width * header.bits + 7) / 8;
  // Runs take 2 bytes for 255 pixels at best. Jumps take less, but leave their pixels undefined.
  const std::size_t run_bytes = 2 + header.width * header.height / 1024;
  check_length(source, header.pixels_at + (header.has_runs() ? run_bytes : plain_bytes));
  Photograph photograph{.image = Image::blank(header.width, header.height, 3)};
  (header.has_runs() ? read_bmp_runs : read_bmp_rows)(source.file, header, photograph.image);
  return photograph;
}

}  // namespace prismfft::image
