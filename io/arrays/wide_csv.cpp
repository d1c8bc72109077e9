#include "io/arrays/wide_csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "io/arrays/csv_array.hpp"
#include "io/csv/csv.hpp"

namespace prismfft::io {
namespace {

/// The file is walked once to count its cells, and after that only the pieces asked for are parsed.
class WideCsvReader final : public ArrayReader {
 public:
  WideCsvReader(TextPieces file, CsvTable head)
      : file_(std::move(file)), head_(std::move(head)), delimiter_(1, head_.delimiter()) {
    for (std::size_t column = 0; column < head_.width(0); ++column) {
      if (complex_cell(head_.text(0, column))) info_.type = DataType::complex128;
    }
    if (head_.line(0) > 1)
      remarks_.push_back(fmt::format("the numbers start at line {}", head_.line(0)));
    count_cells();
  }

  void read(std::size_t first, std::size_t count, Scalars into) override {
    double* next = std::get<std::span<double>>(into).data();
    for (std::size_t i = 0; i + 1 < pieces_.size(); ++i) {
      if (pieces_[i + 1].first_value <= first || pieces_[i].first_value >= first + count) continue;
      const Piece& piece = pieces_[i];
      const CsvTable table = table_of(piece, file_.read(piece.offset, piece.line, delimiter_));
      std::size_t index = piece.first_value;
      for (std::size_t row = first_row_of(table); row < table.rows(); ++row) {
        for (std::size_t column = 0; column < table.width(row); ++column, ++index) {
          if (index >= first && index - first < count) next = store(table, row, column, next);
        }
      }
      if (index != pieces_[i + 1].first_value) {
        throw std::runtime_error(file_.name() + ": the file changed while it was read");
      }
    }
  }

 private:
  struct Piece {
    std::size_t offset = 0;
    std::size_t line = 1;
    std::size_t column = 0;
    std::size_t first_value = 0;
  };

  CsvTable table_of(const Piece& piece, const TextPieces::Piece& text) const {
    return head_.continued_across(text.decoded.text, piece.line, piece.column);
  }

  /// After the titles.
  std::size_t first_row_of(const CsvTable& table) const {
    std::size_t row = 0;
    while (row < table.rows() && table.line(row) < head_.line(0)) ++row;
    return row;
  }

  double* store(const CsvTable& table, std::size_t row, std::size_t column, double* next) const {
    const auto complex = info_.is_complex() ? complex_cell(table.text(row, column)) : std::nullopt;
    *next++ = complex ? complex->real() : table.number(row, column);
    if (info_.is_complex()) *next++ = complex ? complex->imag() : 0;
    return next;
  }

  void count_cells() {
    Piece piece;
    std::size_t line = head_.line(0);
    std::size_t cells = 0;  // of that line
    while (piece.offset < file_.bytes()) {
      pieces_.push_back(piece);
      const TextPieces::Piece text = file_.read(piece.offset, piece.line, delimiter_);
      const CsvTable table = table_of(piece, text);
      for (std::size_t row = first_row_of(table); row < table.rows(); ++row) {
        if (table.line(row) != line) end_row(line, std::exchange(cells, 0));
        line = table.line(row);
        cells += table.width(row);
        piece.first_value += table.width(row);
      }
      piece.offset = text.end;
      piece.line += static_cast<std::size_t>(std::ranges::count(text.decoded.text, '\n'));
      piece.column = piece.line == line ? cells : 0;
    }
    pieces_.push_back(piece);
    end_row(line, cells);
    if (piece.first_value > width_) info_.dimensions.push_back(piece.first_value / width_);
    info_.dimensions.push_back(width_);
  }

  void end_row(std::size_t line, std::size_t cells) {
    if (width_ == 0) width_ = cells;
    if (cells == width_ && cells > 0) return;
    throw std::runtime_error(fmt::format("{}, line {}: {} cells where the first row has {}",
                                         file_.name(), line, cells, width_));
  }

  TextPieces file_;
  CsvTable head_;
  std::string delimiter_;
  std::vector<Piece> pieces_;  ///< and one more, for the end
  std::size_t width_ = 0;
};

}  // namespace

ArrayReaderPtr open_wide_csv(TextPieces file) {
  const TextPieces::Piece first = file.read(0, 1, "\t;|, ");
  const std::string& text = first.decoded.text;
  // A line that starts in the last half of the piece may be a short one.
  const std::size_t last_line = text.rfind('\n') + 1;
  if (first.end == file.bytes() || 2 * last_line >= text.size()) return nullptr;
  CsvTable head;
  try {
    // The cut may have been at a decimal comma.
    head = CsvTable::parse(std::string_view(text).substr(0, text.size() - 1), file.name());
  } catch (const std::runtime_error&) {
    return nullptr;  // the long line may be a header, with the numbers still to come
  }
  const bool is_wide = head.rows() == 1 && head.columns() > 2 && head.header().empty() &&
                       (head.try_number(0, 0) || complex_cell(head.text(0, 0)));
  return is_wide ? std::make_unique<WideCsvReader>(std::move(file), std::move(head)) : nullptr;
}

}  // namespace prismfft::io
