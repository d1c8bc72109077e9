// Small operations on text that users typed.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace prismfft::support {

/// Without the spaces, tabs and no-break spaces at either end.
std::string_view trim_blanks(std::string_view text);

/// Only ASCII letters change.
std::string lower_case(std::string_view text);

/// Such as ".wav", or nothing if the path's last part has no extension.
std::string lower_case_extension(std::string_view path);

/// The parts between separators, each trimmed. Empty parts are kept.
std::vector<std::string> split_trimmed(std::string_view text, char separator);

template <typename Words>
std::string joined(const Words& words, std::string_view separator = ", ") {
  std::string text;
  std::string_view before;
  for (const auto& word : words) {
    text.append(before).append(word);
    before = separator;
  }
  return text;
}

/// The length of the well-formed UTF-8 sequence that starts `text`, or 0 if none does.
std::size_t utf8_sequence_length(std::string_view text);

/// Empty unless the whole text is one finite number, written as in C.
std::optional<double> finite_number(std::string_view text);

}  // namespace prismfft::support
