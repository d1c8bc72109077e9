#include <fmt/core.h>

#include <stdexcept>

#include "io/image/formats.hpp"

namespace prismfft::image {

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
