#include "io/arrays/long_csv.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace prismfft::io {

LongCsv::LongCsv(TextPieces file) : name_(file.name()), file_(std::move(file)) {
  Piece piece{.offset = 0, .first_line = 1, .first_row = 0, .rows = 0};
  do {
    const auto [decoded, end] = file_.read(piece.offset, piece.first_line);
    if (piece.offset == 0) {
      head_ = CsvTable::parse(decoded.text, name_);
      if (head_.rows() == 0) throw std::runtime_error(name_ + ": it holds no numbers");
      doubt_ = decoded.doubt;
    }
    auto table = piece.offset == 0 ? head_ : head_.continued(decoded.text, piece.first_line);
    piece.rows = table.rows();
    pieces_.push_back(piece);
    note_first_gap(table);
    if (table.rows() > 0) tail_ = std::move(table);

    piece.offset = end;
    piece.first_line += static_cast<std::size_t>(std::ranges::count(decoded.text, '\n'));
    piece.first_row += piece.rows;
  } while (piece.offset < file_.bytes());
}

void LongCsv::note_first_gap(const CsvTable& next) {
  std::size_t above = tail_.rows() > 0 ? tail_.line(tail_.rows() - 1) : 0;
  for (std::size_t row = 0; row < next.rows() && first_gap_ == 0; ++row) {
    if (above > 0 && next.line(row) > above + 1) first_gap_ = above + 1;
    above = next.line(row);
  }
}

CsvTable LongCsv::table_of(const Piece& piece) {
  if (piece.offset == 0) return head_;
  auto table =
      head_.continued(file_.read(piece.offset, piece.first_line).decoded.text, piece.first_line);
  if (table.rows() != piece.rows) {
    throw std::runtime_error(name_ + ": the file changed while it was read");
  }
  return table;
}

}  // namespace prismfft::io
