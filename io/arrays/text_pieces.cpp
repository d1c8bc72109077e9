#include "io/arrays/text_pieces.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

namespace prismfft::io {
namespace {

constexpr std::size_t kMostPieceBytes = std::size_t{1} << 30;

/// False if no more follows them.
bool empty_first_lines(std::string& text, std::size_t lines) {
  std::size_t end = 0;
  for (std::size_t line = 0; line < lines; ++line) {
    end = text.find('\n', end) + 1;
    if (end == 0 || end == text.size()) return false;
  }
  text.replace(0, end, lines, '\n');
  return true;
}

}  // namespace

TextPieces::TextPieces(const std::filesystem::path& path, std::size_t usual_bytes,
                       std::size_t skipped_lines)
    : file_(open_byte_file(path)), usual_bytes_(usual_bytes), skipped_lines_(skipped_lines) {
  using namespace std::string_view_literals;
  const std::string start = file_->read(0, std::min<std::size_t>(file_->size(), 4));
  for (const auto mark : {"\xFF\xFE"sv, "\xFE\xFF"sv, "\xFF\xFE\0\0"sv, "\0\0\xFE\xFF"sv}) {
    if (start.starts_with(mark)) mark_ = mark;
  }
  if (start.find('\0') != std::string::npos) unit_ = 2;
  if (!mark_.empty()) unit_ = mark_.size();
  big_endian_ = start.starts_with('\0') || start.starts_with('\xFE');
}

char TextPieces::character_before(std::size_t end, const std::string& bytes) const {
  const std::string_view unit = std::string_view(bytes).substr(end - unit_, unit_);
  const bool is_ascii = std::ranges::count(unit, '\0') + 1 == std::ssize(unit);
  return !is_ascii ? '\0' : big_endian_ ? unit.back() : unit.front();
}

/// 0 if there is no place to cut.
std::size_t TextPieces::last_cut(const std::string& bytes, std::string_view delimiters) const {
  // Old Macs end lines with a bare return.
  for (const char line_end : {'\n', '\r'}) {
    for (std::size_t end = bytes.size(); end >= 2 * unit_; end -= unit_) {
      const char last = character_before(end, bytes);
      if (last == line_end) return end;
      if (delimiters.find(last) == std::string_view::npos) continue;
      // A cut beside an empty cell would lose it.
      if (std::string_view("0123456789.ij)\"").find(character_before(end - unit_, bytes)) !=
          std::string_view::npos)
        return end;
    }
  }
  return 0;
}

TextPieces::Piece TextPieces::read(std::size_t offset, std::size_t line,
                                   std::string_view delimiters) {
  for (std::size_t most = usual_bytes_; most <= kMostPieceBytes; most *= 4) {
    std::string bytes = file_->read(offset, std::min(most, file_->size() - offset));
    const bool last = offset + bytes.size() == file_->size();
    if (!last) {
      const std::size_t end = last_cut(bytes, delimiters);
      // A piece that is mostly one unfinished line might hold a header and no row below it.
      if (end < most / 2) continue;
      bytes.resize(end);
    }
    Piece piece = {support::guess_text(offset == 0 ? bytes : mark_ + bytes, file_->name(), line),
                   offset + bytes.size()};
    std::string& text = piece.decoded.text;
    if (offset == 0 && !empty_first_lines(text, skipped_lines_)) {
      if (!last) continue;
      file_->refuse(fmt::format("nothing is left after --skip-lines {}", skipped_lines_));
    }
    if (last || std::ranges::count(text, '"') % 2 == 0) return piece;
  }
  file_->refuse("a line or a quote is longer than the limit of 512 MiB");
}

}  // namespace prismfft::io
