#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <stdexcept>

#include "io/arrays/array_reader.hpp"
#include "io/arrays/byte_file.hpp"
#include "io/arrays/npy_header.hpp"

namespace prismfft::io {
namespace {

/// Reads one scalar in this machine's byte order.
using NpyDecoder = double (*)(const char* bytes);

template <typename Stored>
double decode_npy_scalar(const char* bytes) {
  Stored value;
  std::memcpy(&value, bytes, sizeof value);
  return static_cast<double>(value);
}

double decode_npy_half(const char* bytes) {
  const auto bits = static_cast<int>(decode_npy_scalar<std::uint16_t>(bytes));
  const int exponent = bits >> 10 & 31;
  const int fraction = bits & 1023;
  double magnitude = std::ldexp(exponent == 0 ? 2 * fraction : 1024 + fraction, exponent - 25);
  if (exponent == 31) magnitude = fraction == 0 ? HUGE_VAL : std::nan("");
  return bits >> 15 != 0 ? -magnitude : magnitude;
}

NpyDecoder npy_decoder(char kind, std::size_t scalar_bytes) {
  constexpr NpyDecoder kSigned[] = {decode_npy_scalar<std::int8_t>, decode_npy_scalar<std::int16_t>,
                                    decode_npy_scalar<std::int32_t>,
                                    decode_npy_scalar<std::int64_t>};
  constexpr NpyDecoder kUnsigned[] = {
      decode_npy_scalar<std::uint8_t>, decode_npy_scalar<std::uint16_t>,
      decode_npy_scalar<std::uint32_t>, decode_npy_scalar<std::uint64_t>};
  if (kind == 'i') return kSigned[std::countr_zero(scalar_bytes)];
  if (kind == 'u' || kind == 'b') return kUnsigned[std::countr_zero(scalar_bytes)];
  if (scalar_bytes == 2) return decode_npy_half;
  if (scalar_bytes == 4) return decode_npy_scalar<float>;
  return scalar_bytes == 8 ? decode_npy_scalar<double> : decode_npy_scalar<long double>;
}

class NpyReader final : public ArrayReader {
 public:
  explicit NpyReader(const std::filesystem::path& path) : file_(path) {
    const std::string start = file_.read(0, std::min(file_.size(), kMaxNpyHeader));
    try {
      header_ = parse_npy_header(start);
    } catch (const std::runtime_error& error) {
      file_.refuse(error.what());
    }
    parts_ = header_.kind == 'c' ? 2 : 1;
    info_ = {header_.dimensions,
             data_type_of(parts_ == 2, header_.is_floating() && scalar_bytes() <= 4)};
    if (const std::string fault = info_.fault(); !fault.empty()) file_.refuse(fault);
    const std::size_t needed = header_.data_offset + info_.values() * header_.item_bytes;
    if (file_.size() < needed) {
      file_.refuse(
          fmt::format("the file is truncated: it has {} bytes, and its shape ({}) needs {}",
                      file_.size(), joined_dimensions(info_.dimensions, ", "), needed));
    }
    if (file_.size() > needed) {
      remarks_.push_back(
          fmt::format("the {} bytes after its first array are left unread", file_.size() - needed));
    }
  }

  void read(std::size_t first, std::size_t count, Scalars into) override {
    std::visit([&](auto scalars) { read_as(first, count, scalars); }, into);
  }

 private:
  std::size_t scalar_bytes() const { return header_.item_bytes / parts_; }

  std::size_t row_major_index(std::size_t stored) const {
    if (!header_.fortran_order) return stored;
    std::size_t index = 0;
    for (const std::size_t dimension : header_.dimensions) {
      index = index * dimension + stored % dimension;
      stored /= dimension;
    }
    return index;
  }

  template <typename T>
  void read_as(std::size_t first, std::size_t count, std::span<T> into) {
    constexpr std::size_t kItemsAtOnce = 1 << 14;
    const std::size_t width = scalar_bytes();
    const NpyDecoder decode = npy_decoder(header_.kind, width);
    const bool swap = header_.big_endian != (std::endian::native == std::endian::big);
    if (header_.is_floating() && width == sizeof(T) && !swap && !header_.fortran_order) {
      return file_.read(header_.data_offset + first * header_.item_bytes,
                        std::as_writable_bytes(into.first(count * parts_)));
    }
    // In Fortran order a stretch lies all over the file, which streams past.
    const std::size_t end = header_.fortran_order ? info_.values() : first + count;
    for (std::size_t at = header_.fortran_order ? 0 : first; at < end; at += kItemsAtOnce) {
      const std::size_t items = std::min(kItemsAtOnce, end - at);
      std::string bytes =
          file_.read(header_.data_offset + at * header_.item_bytes, items * header_.item_bytes);
      for (std::size_t item = 0; item < items; ++item) {
        const std::size_t index = row_major_index(at + item);
        if (index < first || index - first >= count) continue;
        for (std::size_t part = 0; part < parts_; ++part) {
          char* scalar = bytes.data() + (item * parts_ + part) * width;
          if (swap) std::reverse(scalar, scalar + width);
          into[(index - first) * parts_ + part] = static_cast<T>(decode(scalar));
        }
      }
    }
  }

  ByteFile file_;
  NpyHeader header_;
  std::size_t parts_ = 1;
};

}  // namespace

ArrayReaderPtr open_npy(const std::filesystem::path& path) {
  return std::make_unique<NpyReader>(path);
}

}  // namespace prismfft::io
