#include "io/names/unicode.hpp"

namespace prismfft::io {

std::string with_composed_accents(std::string_view text) { return std::string(text); }

}  // namespace prismfft::io
