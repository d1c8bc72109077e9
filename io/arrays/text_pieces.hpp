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
  TextPieces(const std::filesystem::path& path, std::size_t usual_bytes);

  struct Piece {
    support::DecodedText decoded;
    std::size_t end;  ///< in bytes of the file
  };

  /// From `offset`, which is 0 or a piece's end and starts `line`. It never ends inside quotes.
  Piece read(std::size_t offset, std::size_t line);
  std::size_t bytes() const { return file_.size(); }

 private:
  std::size_t after_last(char character, const std::string& bytes) const;

  ByteFile file_;
  std::size_t usual_bytes_;
  std::string mark_;      ///< the byte-order mark of UTF-16 or UTF-32
  std::size_t unit_ = 1;  ///< the bytes of an ASCII character
  bool big_endian_ = false;
};

}  // namespace prismfft::io
