#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <utility>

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
  explicit NpyReader(std::unique_ptr<ByteFile> file) : file_(std::move(file)) {
    const std::string start = file_->read(0, std::min(file_->size(), kMaxNpyHeader));
    try {
      header_ = parse_npy_header(start);
    } catch (const std::runtime_error& error) {
      file_->refuse(error.what());
    }
    parts_ = header_.kind == 'c' ? 2 : 1;
    info_ = {header_.dimensions,
             data_type_of(parts_ == 2, header_.is_floating() && scalar_bytes() <= 4)};
    if (const std::string fault = info_.fault(); !fault.empty()) file_->refuse(fault);
    const std::size_t needed = header_.data_offset + info_.values() * header_.item_bytes;
    if (file_->size() < needed) {
      file_->refuse(
          fmt::format("the file is truncated: it has {} bytes, and its shape ({}) needs {}",
                      file_->size(), joined_dimensions(info_.dimensions, ", "), needed));
    }
    if (file_->size() > needed) {
      remarks_.push_back(fmt::format("the {} bytes after its first array are left unread",
                                     file_->size() - needed));
    }
    if (is_column_major()) std::ranges::reverse(info_.dimensions);
  }

  bool is_column_major() const { return header_.fortran_order; }

  void read(std::size_t first, std::size_t count, Scalars into) override {
    std::visit([&](auto scalars) { read_as(first, count, scalars); }, into);
  }

 private:
  std::size_t scalar_bytes() const { return header_.item_bytes / parts_; }

  template <typename T>
  void read_as(std::size_t first, std::size_t count, std::span<T> into) {
    constexpr std::size_t kItemsAtOnce = 1 << 14;
    const std::size_t width = scalar_bytes();
    const NpyDecoder decode = npy_decoder(header_.kind, width);
    const bool swap = header_.big_endian != (std::endian::native == std::endian::big);
    if (header_.is_floating() && width == sizeof(T) && !swap) {
      return file_->read_into(header_.data_offset + first * header_.item_bytes,
                              std::as_writable_bytes(into.first(count * parts_)));
    }
    for (std::size_t done = 0; done < count; done += kItemsAtOnce) {
      const std::size_t items = std::min(kItemsAtOnce, count - done);
      std::string bytes = file_->read(header_.data_offset + (first + done) * header_.item_bytes,
                                      items * header_.item_bytes);
      for (std::size_t i = 0; i < items * parts_; ++i) {
        char* scalar = bytes.data() + i * width;
        if (swap) std::reverse(scalar, scalar + width);
        into[done * parts_ + i] = static_cast<T>(decode(scalar));
      }
    }
  }

  std::unique_ptr<ByteFile> file_;
  NpyHeader header_;
  std::size_t parts_ = 1;
};

ArrayReaderPtr open_npy_bytes(std::unique_ptr<ByteFile> file) {
  auto reader = std::make_unique<NpyReader>(std::move(file));
  if (reader->is_column_major()) return with_axes_reversed(std::move(reader));
  return reader;
}

}  // namespace

ArrayReaderPtr open_npy(const std::filesystem::path& path) {
  return open_npy_bytes(open_byte_file(path));
}

ArrayReaderPtr open_npz(const std::filesystem::path& path, const std::string& array) {
  return open_npy_bytes(open_npz_member(path, array));
}

}  // namespace prismfft::io
