// Splits CSV text into rows of cells.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/text.hpp"

namespace prismfft::io {

struct CsvRow {
  std::size_t line = 0;
  std::vector<std::string> cells;  ///< without the empty ones at the end
  std::size_t written_cells = 0;   ///< with them
  bool open_quote = false;         ///< the text ended inside a quoted cell
  /// By column, the unquoted cells that had blanks round them, as they were written.
  std::vector<std::pair<std::size_t, std::string_view>> padded{};
};

class CsvRowReader {
 public:
  /// A delimiter of ' ' stands for any run of blanks, and '\n' for a single column.
  CsvRowReader(std::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {}

  /// Reads the next row that is not empty. False at the end of the text.
  bool next(CsvRow& row);

 private:
  void skip_blanks();
  void read_quoted(std::string& cell, CsvRow& row);
  bool at_cell_end() const;

  std::string_view text_;
  char delimiter_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
};

/// The form in which column names are compared.
std::string csv_column_name(std::string_view cell);

/// What a spreadsheet or R saves in place of a number, such as "#DIV/0!" or "NA". It is a value,
/// and never a name or a comment.
bool is_failed_value(std::string_view cell);

/// Loose on purpose: a complex or non-finite value is data to be judged, not a title to be skipped.
bool looks_numeric(std::string_view cell);
bool starts_as_comment(const CsvRow& row);
bool holds_number(const CsvRow& row);

/// Such as "Total:", at the head of a row that sums up the others.
bool is_total_label(std::string_view cell);

}  // namespace prismfft::io
