// A text file in pieces of whole lines, so that a long one never has to be held at once.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

#include "io/arrays/byte_file.hpp"
#include "support/text_file.hpp"

namespace prismfft::io {

class TextPieces {
 public:
  /// The first `skipped_lines` read as empty ones.
  TextPieces(const std::filesystem::path& path, std::size_t usual_bytes, std::size_t skipped_lines);

  struct Piece {
    support::DecodedText decoded;
    std::size_t end;  ///< in bytes of the file
  };

  /// From `offset`, which is 0 or a piece's end and starts `line`. It never ends inside quotes.
  /// It ends with a line, or else after a number that one of `delimiters` follows.
  Piece read(std::size_t offset, std::size_t line, std::string_view delimiters = "");
  const std::string& name() const { return file_->name(); }
  std::size_t bytes() const { return file_->size(); }

 private:
  /// 0 for one that is not ASCII.
  char character_before(std::size_t end, const std::string& bytes) const;
  std::size_t last_cut(const std::string& bytes, std::string_view delimiters) const;

  std::unique_ptr<ByteFile> file_;
  std::size_t usual_bytes_;
  std::size_t skipped_lines_;
  std::string mark_;      ///< the byte-order mark of UTF-16 or UTF-32
  std::size_t unit_ = 1;  ///< the bytes of an ASCII character
  bool big_endian_ = false;
};

}  // namespace prismfft::io
