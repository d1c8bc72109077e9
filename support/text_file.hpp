// Text files as people really save them.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace prismfft::support {

using Warn = std::function<void(const std::string&)>;

struct DecodedText {
  std::string text;  ///< UTF-8 with "\n" line ends and no byte-order mark
  /// A code page leaves no mark, so what is not Unicode is taken to be Windows-1252. This then says
  /// so, with a word by which the user can tell.
  std::string doubt{};
  bool garbled = false;  ///< the words show that it is another code page; ASCII is still right
};

/// From UTF-8, UTF-16 (marked or not), marked UTF-32 or a code page, with any line ends. Throws
/// std::runtime_error, starting with `name`, if the bytes are not text, or mix UTF-8 with another
/// encoding. Messages count lines from `first_line`.
DecodedText guess_text(std::string_view bytes, std::string_view name, std::size_t first_line = 1);

/// For text whose words matter: garbled text throws too, and `warn` gets any other doubt.
std::string decode_text(std::string_view bytes, std::string_view name, const Warn& warn = {});

/// decode_text() of a file or pipe. Throws std::runtime_error, starting with the path, if it cannot
/// be read or holds more than `max_bytes`.
std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes,
                           const Warn& warn = {});

}  // namespace prismfft::support
