#include "support/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <stdexcept>
#include <system_error>

#include "support/escape.hpp"
#include "support/sizes.hpp"
#include "support/text.hpp"

namespace prismfft::support {
namespace {

struct TextEncoding {
  const char* name;
  std::string_view mark;
};

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
// UTF-32LE comes before UTF-16LE, whose mark is a prefix of its own.
constexpr std::array<TextEncoding, 4> kWideEncodings{{{"UTF-32LE", {"\xFF\xFE\0\0", 4}},
                                                      {"UTF-32BE", {"\0\0\xFE\xFF", 4}},
                                                      {"UTF-16LE", "\xFF\xFE"},
                                                      {"UTF-16BE", "\xFE\xFF"}}};

std::optional<std::string> convert_to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);

  std::string text;
  text.reserve(bytes.size());
  std::array<char, 16384> block{};
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  std::size_t in_left = bytes.size();
  while (in_left > 0) {
    char* out = block.data();
    std::size_t out_left = block.size();
    const bool stopped = iconv(opened, &in, &in_left, &out, &out_left) == SIZE_MAX;
    if (stopped && errno != E2BIG) return std::nullopt;
    text.append(block.data(), out);
  }
  return text;
}

// Mostly-ASCII text in UTF-16 has a zero in every second byte.
const char* unmarked_utf16(std::string_view bytes) {
  const std::size_t units = std::min<std::size_t>(bytes.size() / 2, 2048);
  std::size_t little = 0;
  std::size_t big = 0;
  for (std::size_t i = 0; i < units; ++i) {
    little += bytes[2 * i] != 0 && bytes[2 * i + 1] == 0 ? 1 : 0;
    big += bytes[2 * i] == 0 && bytes[2 * i + 1] != 0 ? 1 : 0;
  }
  if (2 * little > units) return "UTF-16LE";
  return 2 * big > units ? "UTF-16BE" : nullptr;
}

bool is_ascii_byte(unsigned char byte) { return byte < 0x80; }

std::size_t line_ends_before(std::size_t offset, std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count(text.substr(0, offset), '\n'));
}

struct Utf8Census {
  std::size_t sequences = 0;  ///< of two bytes or more
  std::size_t strays = 0;
  std::size_t first_stray = 0;
};

Utf8Census utf8_census(std::string_view bytes) {
  Utf8Census census;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if (is_ascii_byte(bytes[at])) continue;
    if (const std::size_t length = utf8_sequence_length(bytes.substr(at, 4))) {
      ++census.sequences;
      at += length - 1;
    } else if (census.strays++ == 0) {
      census.first_stray = at;
    }
  }
  return census;
}

/// Western words have an accented letter here and there. Other scripts have nothing else.
bool looks_western(std::string_view bytes) {
  constexpr std::size_t kForeignRun = 3;
  std::size_t letters = 0;
  std::size_t in_runs = 0;
  std::size_t run = 0;
  for (const unsigned char byte : bytes) {
    const bool letter = byte > 0xA0 && byte != 0xAB && byte != 0xBB;  // those two are quotes
    run = letter ? run + 1 : 0;
    letters += letter ? 1 : 0;
    if (run >= kForeignRun) in_runs += run == kForeignRun ? run : 1;
  }
  return 2 * in_runs <= letters;
}

DecodedText from_code_page(std::string_view bytes, std::size_t first_line) {
  const auto western = convert_to_utf8(bytes, "WINDOWS-1252");
  // Windows-1252 leaves five bytes undefined, and Latin-1 none.
  DecodedText decoded{western ? *western
                              : convert_to_utf8(bytes, "ISO-8859-1").value_or(valid_utf8(bytes))};
  decoded.garbled = !western || !looks_western(bytes);

  constexpr std::string_view kWordEnds = " \t\n,;|\"";
  const std::string_view text = decoded.text;
  const auto first =
      static_cast<std::size_t>(std::ranges::find_if_not(text, is_ascii_byte) - text.begin());
  const std::size_t start = text.find_last_of(kWordEnds, first) + 1;
  const std::string_view word = text.substr(start, text.find_first_of(kWordEnds, first) - start);
  decoded.doubt = fmt::format(
      "it is not Unicode, and read as Windows-1252 its line {} has '{:.40}'; {}save it as UTF-8 "
      "(in Excel, \"CSV UTF-8\")",
      first_line + line_ends_before(first, text), word,
      decoded.garbled ? "that looks like another code page, so " : "if that is wrong, ");
  return decoded;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

DecodedText guess_text(std::string_view bytes, std::string_view name, std::size_t first_line) {
  const char* wide = nullptr;
  for (const auto& [encoding, mark] : kWideEncodings) {
    if (wide != nullptr || !bytes.starts_with(mark)) continue;
    wide = encoding;
    bytes.remove_prefix(mark.size());
  }
  const bool marked_utf8 = wide == nullptr && bytes.starts_with(kUtf8Mark);
  if (marked_utf8) bytes.remove_prefix(kUtf8Mark.size());
  if (wide == nullptr && !marked_utf8) wide = unmarked_utf16(bytes);

  auto text = wide != nullptr ? convert_to_utf8(bytes, wide) : std::string(bytes);
  if (!text || text->find('\0') != std::string::npos) {
    throw std::runtime_error(fmt::format(
        "{}: binary or damaged, not text in UTF-8, UTF-16, UTF-32 or Windows-1252", name));
  }
  unify_line_ends(*text);
  const Utf8Census census = utf8_census(*text);
  if (census.strays == 0) return {std::move(*text)};
  if (!marked_utf8 && census.sequences < census.strays) return from_code_page(*text, first_line);
  // Mostly UTF-8 with a stray byte would turn to nonsense if it were read as Windows-1252.
  throw std::runtime_error(
      fmt::format("{}: line {} has the byte 0x{:02X} in text that is otherwise UTF-8; retype that "
                  "character, or save the file as UTF-8",
                  name, first_line + line_ends_before(census.first_stray, *text),
                  static_cast<unsigned char>((*text)[census.first_stray])));
}

std::string decode_text(std::string_view bytes, std::string_view name, const Warn& warn) {
  DecodedText decoded = guess_text(bytes, name);
  const std::string doubt = fmt::format("{}: {}", name, decoded.doubt);
  if (decoded.garbled) throw std::runtime_error(doubt);
  if (!decoded.doubt.empty() && warn) warn(doubt);
  return std::move(decoded.text);
}

std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes,
                           const Warn& warn) {
  const auto unreadable = [&] {
    const std::string reason = std::generic_category().message(errno);
    return std::runtime_error(fmt::format("{}: cannot be read: {}", path.string(), reason));
  };
  const auto too_large = [&] {
    return std::runtime_error(fmt::format("{}: larger than the limit of {}", path.string(),
                                          format_bytes(static_cast<double>(max_bytes))));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  if (!file) throw unreadable();
  std::error_code no_size;  // a pipe has none, and is measured as it is read
  if (std::filesystem::file_size(path, no_size) > max_bytes && !no_size) throw too_large();

  std::string bytes;
  std::array<char, 65536> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    if (count > max_bytes - bytes.size()) throw too_large();
    bytes.append(block.data(), count);
  }
  if (std::ferror(file.get()) != 0) throw unreadable();
  return decode_text(bytes, path.string(), warn);
}

}  // namespace prismfft::support
