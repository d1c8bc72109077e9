// The start of a NumPy .npy file: versions 1 to 3 are read, and version 1 is written.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/arrays/array_info.hpp"

namespace prismfft::io {

/// NumPy's own headers are far shorter.
inline constexpr std::size_t kMaxNpyHeader = std::size_t{1} << 17;

struct NpyHeader {
  char kind = 'f';  ///< b, i, u, f or c: boolean, signed, unsigned, floating or complex
  std::size_t item_bytes = 0;
  bool big_endian = false;
  bool fortran_order = false;
  std::vector<std::size_t> dimensions;
  std::size_t data_offset = 0;

  bool is_floating() const { return kind == 'f' || kind == 'c'; }
};

/// From the file's first bytes, up to kMaxNpyHeader. Throws std::runtime_error with the reason.
NpyHeader parse_npy_header(std::string_view start);

/// For data in this machine's byte order.
std::string npy_header_for(const ArrayInfo& info);

}  // namespace prismfft::io
