#include "harness/sweep/nesting.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace prismfft::harness {
namespace {

constexpr int kMostLevels = 16;

/// The place of the last character of the string that opens at `start`.
std::size_t end_of_toml_string(std::string_view text, std::size_t start) {
  const char quote = text[start];
  const bool spans_lines = text.substr(start, 3) == std::string(3, quote);
  const std::string closing(spans_lines ? 3 : 1, quote);
  for (std::size_t at = start + closing.size(); at < text.size(); ++at) {
    if (quote == '"' && text[at] == '\\') {
      ++at;
    } else if (text.substr(at).starts_with(closing)) {
      // Quotes just before a closing three are part of the text.
      return spans_lines ? std::min(text.find_first_not_of(quote, at), text.size()) - 1 : at;
    }
  }
  return text.size();
}

}  // namespace

void refuse_deep_nesting(std::string_view text, const std::string& file) {
  int depth = 0;
  int key_parts = 1;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"' || letter == '\'') at = end_of_toml_string(text, at);
    if (letter == '#') at = std::min(text.find('\n', at), text.size()) - 1;
    if (letter == '[' || letter == '{') ++depth;
    if (letter == ']' || letter == '}') --depth;
    if (letter == '=' || letter == ',' || letter == '\n') key_parts = 1;
    if (letter == '.') ++key_parts;
    if (std::max(depth, key_parts) <= kMostLevels) continue;
    throw std::invalid_argument(fmt::format(
        "{}:{}: {} past the limit of {} levels of nesting", file,
        std::ranges::count(text.substr(0, at), '\n') + 1,
        depth > kMostLevels ? "lists and tables go" : "a dotted key goes", kMostLevels));
  }
}

}  // namespace prismfft::harness
