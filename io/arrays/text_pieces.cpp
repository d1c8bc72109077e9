#include "io/arrays/text_pieces.hpp"

#include <algorithm>
#include <string_view>

namespace prismfft::io {
namespace {

constexpr std::size_t kMostPieceBytes = std::size_t{1} << 30;

}  // namespace

TextPieces::TextPieces(const std::filesystem::path& path, std::size_t usual_bytes)
    : file_(path), usual_bytes_(usual_bytes) {
  using namespace std::string_view_literals;
  const std::string start = file_.read(0, std::min<std::size_t>(file_.size(), 4));
  for (const auto mark : {"\xFF\xFE"sv, "\xFE\xFF"sv, "\xFF\xFE\0\0"sv, "\0\0\xFE\xFF"sv}) {
    if (start.starts_with(mark)) mark_ = mark;
  }
  if (start.find('\0') != std::string::npos) unit_ = 2;
  if (!mark_.empty()) unit_ = mark_.size();
  big_endian_ = start.starts_with('\0') || start.starts_with('\xFE');
}

/// 0 if the character is not there.
std::size_t TextPieces::after_last(char character, const std::string& bytes) const {
  std::string encoded(unit_, '\0');
  (big_endian_ ? encoded.back() : encoded.front()) = character;
  for (std::size_t end = bytes.size(); end >= unit_; end -= unit_) {
    if (bytes.compare(end - unit_, unit_, encoded) == 0) return end;
  }
  return 0;
}

TextPieces::Piece TextPieces::read(std::size_t offset, std::size_t line) {
  for (std::size_t most = usual_bytes_; most <= kMostPieceBytes; most *= 4) {
    std::string bytes = file_.read(offset, std::min(most, file_.size() - offset));
    const bool last = offset + bytes.size() == file_.size();
    if (!last) {
      std::size_t end = after_last('\n', bytes);
      if (end == 0) end = after_last('\r', bytes);
      // A piece that is mostly one unfinished line might hold a header and no row below it.
      if (end < most / 2) continue;
      bytes.resize(end);
    }
    Piece piece = {support::guess_text(offset == 0 ? bytes : mark_ + bytes, file_.name(), line),
                   offset + bytes.size()};
    if (last || std::ranges::count(piece.decoded.text, '"') % 2 == 0) return piece;
  }
  file_.refuse("a line or a quote is longer than the limit of 512 MiB");
}

}  // namespace prismfft::io
