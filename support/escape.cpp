#include "support/escape.hpp"

#include <fmt/core.h>

#include <cstdint>

#include "support/text.hpp"

namespace prismfft::support {
namespace {

constexpr std::string_view kReplacementCharacter = "\xEF\xBF\xBD";

bool is_control_byte(char letter) {
  return static_cast<unsigned char>(letter) < 0x20 || letter == 0x7F;
}

/// The valid text, with each of the controls U+0080 to U+009F as `format` shows its number.
std::string with_high_controls_as(fmt::format_string<int> format, std::string_view text) {
  std::string shown;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\xC2' && static_cast<unsigned char>(text[at + 1]) < 0xA0) {
      shown += fmt::format(format, text[++at] & 0xFF);
    } else {
      shown += text[at];
    }
  }
  return shown;
}

}  // namespace

std::string valid_utf8(std::string_view text) {
  std::string valid;
  while (!text.empty()) {
    const std::size_t length = utf8_sequence_length(text);
    valid += length == 0 ? kReplacementCharacter : text.substr(0, length);
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return valid;
}

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char letter : valid_utf8(text)) {
    if (letter == '&') {
      escaped += "&amp;";
    } else if (letter == '<') {
      escaped += "&lt;";
    } else if (letter == '>') {
      escaped += "&gt;";
    } else if (letter == '"') {
      escaped += "&quot;";
    } else if (letter == '\'') {
      escaped += "&#39;";
    } else if (is_control_byte(letter) && letter != '\t' && letter != '\n' && letter != '\r') {
      escaped += kReplacementCharacter;
    } else {
      escaped += letter;
    }
    // XML forbids U+FFFE and U+FFFF, which differ from U+FFFD in the last byte.
    if (escaped.ends_with("\xEF\xBF\xBE") || escaped.ends_with("\xEF\xBF\xBF"))
      escaped.back() = '\xBD';
  }
  return escaped;
}

std::string quote_json(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : valid_utf8(text)) {
    if (letter == '"' || letter == '\\') {
      quoted += {'\\', letter};
    } else if (letter == '\n') {
      quoted += "\\n";
    } else if (is_control_byte(letter) || letter == '<') {
      quoted += fmt::format("\\u{:04x}", static_cast<int>(letter));
    } else {
      quoted += letter;
    }
  }
  return with_high_controls_as("\\u{:04x}", quoted) + '"';
}

std::string quote_csv(std::string_view text) {
  const bool formula = text.find_first_of("=+-@\t\r") == 0;
  const bool padded = trim_blanks(text).size() != text.size();
  if (!formula && !padded && text.find_first_of(",;\"\t\r\n") == std::string_view::npos) {
    return valid_utf8(text);
  }
  std::string quoted = formula ? "\"'" : "\"";
  for (const char letter : valid_utf8(text)) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

std::string escape_terminal(std::string_view text) {
  std::string escaped;
  for (const char letter : valid_utf8(text)) {
    if (is_control_byte(letter)) {
      escaped += fmt::format("\\x{:02x}", static_cast<int>(letter));
    } else {
      escaped += letter;
    }
  }
  return with_high_controls_as("\\x{:02x}", escaped);
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < group.size(); ++i) {
      bits |= std::uint32_t{static_cast<unsigned char>(group[i])} << (16 - 8 * i);
    }
    for (std::size_t i = 0; i < 4; ++i) {
      text += i <= group.size() ? kDigits[bits >> (18 - 6 * i) & 63] : '=';
    }
  }
  return text;
}

}  // namespace prismfft::support
