// Each .cpp file here takes the place of those that use an optional library, in a build without it.
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <string_view>

namespace prismfft {

inline std::string lacking(std::string_view library, std::string_view job) {
  return fmt::format("this prismfft was built without {}, which it needs to {}", library, job);
}

[[noreturn]] inline void fail_for_want_of(std::string_view library, std::string_view job) {
  throw std::runtime_error(lacking(library, job));
}

}  // namespace prismfft
