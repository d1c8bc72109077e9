// A CSV file too long to hold. It is walked once to count its rows, and after that only the pieces
// that are asked for are parsed.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "io/arrays/text_pieces.hpp"
#include "io/csv/csv.hpp"

namespace prismfft::io {

class LongCsv {
 public:
  /// Throws std::runtime_error unless the first piece has a row.
  explicit LongCsv(TextPieces file);

  struct Piece {
    std::size_t offset;
    std::size_t first_line;
    std::size_t first_row;
    std::size_t rows;
  };

  const std::string& name() const { return name_; }
  std::size_t rows() const { return pieces_.back().first_row + pieces_.back().rows; }
  const std::vector<Piece>& pieces() const { return pieces_; }
  CsvTable table_of(const Piece& piece);
  /// The first piece, and the last one that has rows.
  const CsvTable& head() const { return head_; }
  const CsvTable& tail() const { return tail_; }

  /// The first line between two rows that does not start a row, or 0.
  std::size_t first_gap() const { return first_gap_; }
  /// About the encoding of the first piece, where the names are. Numbers are the same in all.
  const std::string& doubt() const { return doubt_; }

 private:
  void note_first_gap(const CsvTable& next);

  std::string name_;
  TextPieces file_;
  std::vector<Piece> pieces_;
  CsvTable head_;
  CsvTable tail_;
  std::size_t first_gap_ = 0;
  std::string doubt_;
};

}  // namespace prismfft::io
