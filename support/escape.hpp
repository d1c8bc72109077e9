// Users' text stays text in every format that we write.
#pragma once

#include <string>
#include <string_view>

namespace prismfft::support {

/// The text with each byte that is not part of valid UTF-8 replaced by U+FFFD.
std::string valid_utf8(std::string_view text);

/// For HTML, XML and SVG, as content or as a quoted attribute. Control characters that XML forbids
/// become U+FFFD.
std::string escape_markup(std::string_view text);

/// A JSON string with its quotes, which is also safe inside an HTML script element.
std::string quote_json(std::string_view text);

/// One CSV cell. Text that a spreadsheet would run as a formula gets a leading apostrophe.
std::string quote_csv(std::string_view text);

/// For a terminal: control characters are shown as \xNN.
std::string escape_terminal(std::string_view text);

/// Any bytes as text, as in a data URL.
std::string base64(std::string_view bytes);

}  // namespace prismfft::support
