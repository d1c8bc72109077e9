// Netpbm: P1 to P3 are text, P4 to P6 binary, and P7 (PAM) has a header of keywords.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <optional>
#include <stdexcept>

#include "io/image/formats.hpp"

namespace prismfft::image {
namespace {

constexpr std::size_t kMostCommentBytes = 1 << 20;

struct PnmHeader {
  int kind = 0;
  std::uint64_t width = 0;
  std::uint64_t height = 0;
  std::uint64_t depth = 0;
  std::uint64_t maxval = 1;

  bool is_text() const { return kind <= 3; }
  bool is_bitmap() const { return kind == 1 || kind == 4; }
  std::uint64_t row_bytes() const {
    return kind == 4 ? (width + 7) / 8 : width * depth * (maxval > 255 ? 2 : 1);
  }
};

class PnmScanner {
 public:
  PnmScanner(std::FILE* file, std::vector<std::string>& comments)
      : file_(file), comments_(comments) {}

  /// The next character. A comment reads as the line end that closes it.
  int next() {
    int c = getc_unlocked(file_);
    if (c != '#') return c;
    std::string& comment = comments_.emplace_back();
    do {
      if (++comment_bytes_ > kMostCommentBytes) {
        throw std::runtime_error("the comments are past the limit of 1 MiB");
      }
      c = getc_unlocked(file_);
      if (c != '\n' && c != '\r' && c != EOF) comment += static_cast<char>(c);
    } while (c != '\n' && c != '\r' && c != EOF);
    return c;
  }

  int next_visible(std::string_view what) {
    int c = next();
    while (std::isspace(c) != 0) c = next();
    if (c == EOF) throw std::runtime_error(fmt::format("truncated: the {} is missing", what));
    return c;
  }

  /// Also takes the one white-space character after the word.
  std::string word(std::string_view what) {
    std::string text;
    for (int c = next_visible(what); c != EOF && std::isspace(c) == 0 && text.size() < 40;
         c = next()) {
      text += std::isprint(c) != 0 ? static_cast<char>(c) : '?';
    }
    return text;
  }

  std::uint64_t number(std::string_view what) {
    const std::string text = word(what);
    if (text.size() > 18 || text.find_first_not_of("0123456789") != std::string::npos) {
      throw std::runtime_error(fmt::format("'{}' is not a valid {}", text, what));
    }
    return std::stoull(text);
  }

 private:
  std::FILE* file_;
  std::vector<std::string>& comments_;
  std::size_t comment_bytes_ = 0;
};

void read_pam_keywords(PnmScanner& scanner, PnmHeader& header) {
  header.maxval = 0;
  for (std::string key; (key = scanner.word("end of the PAM header")) != "ENDHDR";) {
    if (key == "WIDTH") header.width = scanner.number("width");
    if (key == "HEIGHT") header.height = scanner.number("height");
    if (key == "DEPTH") header.depth = scanner.number("depth");
    if (key == "MAXVAL") header.maxval = scanner.number("maximum value");
    if (key == "TUPLTYPE" && scanner.word("tuple type").starts_with("CMYK")) {
      throw std::runtime_error("a PAM file must be grey or RGB, not CMYK");
    }
  }
  if (header.depth < 1 || header.depth > 4) {
    throw std::runtime_error(fmt::format("a depth of {} is outside 1 to 4", header.depth));
  }
}

PnmHeader read_pnm_header(PnmScanner& scanner) {
  PnmHeader header;
  while (scanner.next_visible("header") != 'P') continue;  // an editor's byte-order mark
  header.kind = scanner.next() - '0';
  if (header.kind < 1 || header.kind > 7) throw std::runtime_error("not a PNM image, P1 to P7");
  if (header.kind == 7) {
    read_pam_keywords(scanner, header);
  } else {
    header.width = scanner.number("width");
    header.height = scanner.number("height");
    header.depth = header.kind % 3 == 0 ? 3 : 1;
    if (!header.is_bitmap()) header.maxval = scanner.number("maximum value");
  }
  check_dimensions(header.width, header.height);
  if (header.maxval < 1 || header.maxval > 65535) {
    throw std::runtime_error(
        fmt::format("a maximum value of {} is outside 1 to 65535", header.maxval));
  }
  return header;
}

void read_pnm_bytes(std::FILE* file, std::span<std::uint8_t> bytes) {
  if (std::fread(bytes.data(), 1, bytes.size(), file) != bytes.size()) {
    throw std::runtime_error("truncated: the pixels could not all be read");
  }
}

/// Nothing unless `text` is whole lines, each of them empty or a comment.
std::optional<std::vector<std::string>> whole_comment_lines(std::string_view text) {
  std::vector<std::string> comments;
  while (!text.empty()) {
    const std::size_t end = text.find_first_of("\r\n");
    if (end == std::string_view::npos || (end > 0 && text[0] != '#')) return {};
    if (end > 0) comments.emplace_back(text.substr(1, end - 1));
    text.remove_prefix(end + 1);
  }
  return comments;
}

// The format starts the pixels one byte after the header, but some writers end it with CRLF or add
// comments. Those bytes are skipped only if exactly the pixels remain.
void skip_to_raster(const Source& source, std::uint64_t raster_bytes,
                    std::vector<std::string>& comments) {
  const long start = std::ftell(source.file);
  check_length(source, start + raster_bytes);
  const std::uint64_t spare = source.bytes - start - raster_bytes;
  if (spare == 0 || spare > kMostCommentBytes) return;
  std::fseek(source.file, start - 1, SEEK_SET);
  const bool after_return = getc_unlocked(source.file) == '\r';
  std::vector<std::uint8_t> bytes(spare);
  read_pnm_bytes(source.file, bytes);
  const auto late = whole_comment_lines(std::string(bytes.begin(), bytes.end()));
  if (late && (after_return || !late->empty())) {
    comments.insert(comments.end(), late->begin(), late->end());
  } else {
    std::fseek(source.file, start, SEEK_SET);
  }
}

void read_text_samples(PnmScanner& scanner, const PnmHeader& header,
                       std::vector<std::uint64_t>& samples) {
  for (auto& sample : samples) {
    // Bits need no space between them, and 1 is black.
    sample = header.is_bitmap()
                 ? static_cast<std::uint64_t>((scanner.next_visible("pixel") - '0') ^ 1)
                 : scanner.number("pixel value");
  }
}

void unpack_binary_samples(const std::vector<std::uint8_t>& bytes, const PnmHeader& header,
                           std::vector<std::uint64_t>& samples) {
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (header.is_bitmap()) {
      samples[i] = (bytes[i / 8] >> (7 - i % 8) & 1) ^ 1;
    } else {
      samples[i] = header.maxval > 255 ? bytes[2 * i] << 8 | bytes[2 * i + 1] : bytes[i];
    }
  }
}

void read_scaled_rows(std::FILE* file, PnmScanner& scanner, const PnmHeader& header, Image& image) {
  std::vector<std::uint8_t> scaled(header.maxval + 1);
  for (std::size_t i = 0; i < scaled.size(); ++i) {
    scaled[i] = static_cast<std::uint8_t>((i * 255 + header.maxval / 2) / header.maxval);
  }
  std::vector<std::uint8_t> bytes(header.row_bytes());
  std::vector<std::uint64_t> samples(header.width * header.depth);
  const std::size_t channel_step = header.depth >= 3 ? 1 : 0;
  for (std::size_t y = 0; y < image.height; ++y) {
    if (header.is_text()) {
      read_text_samples(scanner, header, samples);
    } else {
      read_pnm_bytes(file, bytes);
      unpack_binary_samples(bytes, header, samples);
    }
    if (std::ranges::max(samples) > header.maxval) {
      throw std::runtime_error(
          fmt::format("row {} has a value past the header's maximum, {}", y + 1, header.maxval));
    }
    for (std::size_t x = 0; x < image.width; ++x) {
      for (std::size_t channel = 0; channel < 3; ++channel) {
        image.row(y)[3 * x + channel] = scaled[samples[x * header.depth + channel * channel_step]];
      }
    }
  }
}

}  // namespace

Photograph decode_pnm(const Source& source) {
  Photograph photograph;
  PnmScanner scanner(source.file, photograph.comments);
  const PnmHeader header = read_pnm_header(scanner);
  if (header.is_text()) {
    check_length(source, header.width * header.height * header.depth);
  } else {
    skip_to_raster(source, header.row_bytes() * header.height, photograph.comments);
  }
  photograph.image = Image::blank(header.width, header.height, 3);
  if (!header.is_text() && header.depth == 3 && header.maxval == 255) {
    read_pnm_bytes(source.file, photograph.image.samples);
  } else {
    read_scaled_rows(source.file, scanner, header, photograph.image);
  }
  return photograph;
}

}  // namespace prismfft::image
