#pragma once

#include <string>
#include <string_view>

namespace prismfft::io {

/// In Unicode's NFC. macOS spells an accented letter as two characters, where others use one.
std::string with_composed_accents(std::string_view text);

}  // namespace prismfft::io
