// Each dot of a key, and each list or table in another, is a level of recursion in the TOML parser.
#pragma once

#include <string>
#include <string_view>

namespace prismfft::harness {

/// Throws std::invalid_argument, with the line, for a key of over 16 parts or for values that are
/// nested over 16 deep.
void refuse_deep_nesting(std::string_view text, const std::string& file);

}  // namespace prismfft::harness
