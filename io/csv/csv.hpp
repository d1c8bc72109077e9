// CSV as people save it: any encoding that text_file.hpp reads; commas, semicolons, tabs or bars;
// decimal commas; title rows, comments and empty rows; headers in any letter case. A fault in the
// file throws std::runtime_error, naming the file, the line and the value.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/text_file.hpp"

namespace prismfft::io {

class CsvTable {
 public:
  /// With `required` columns, the header is the first row that names them all. Without, the table
  /// is the numbers below any titles and settings; the row above, if as wide, is its header.
  static CsvTable read(const std::string& path, const std::vector<std::string>& required = {},
                       const support::Warn& warn = {});
  /// The same for UTF-8 text. `source` names it in errors.
  static CsvTable parse(std::string_view text, const std::string& source,
                        const std::vector<std::string>& required = {});
  /// The rows of `text`, which carries on this table's file from `first_line`, in the same layout.
  CsvTable continued(std::string_view text, std::size_t first_line) const;
  /// The same for rows of any width, of which the first goes on from `first_column`.
  CsvTable continued_across(std::string_view text, std::size_t first_line,
                            std::size_t first_column) const;

  /// Column names, trimmed, in lower case and with "_" for spaces. Empty without a header.
  const std::vector<std::string>& header() const { return header_; }
  /// The row of units below the names, in the same form, or nothing.
  const std::vector<std::string>& units() const { return units_; }
  std::size_t columns() const { return columns_; }
  char delimiter() const { return delimiter_; }
  /// Without the empty cells at its end.
  std::size_t width(std::size_t row) const;
  /// Rows below the header, without the empty ones.
  std::size_t rows() const { return rows_.size(); }

  std::optional<std::size_t> find_column(std::string_view name) const;
  /// Throws, listing the columns that there are.
  std::size_t column(std::string_view name) const;

  /// Unquoted, and trimmed outside the quotes. A short row ends in empty cells.
  std::string_view text(std::size_t row, std::size_t column) const;
  /// With the blanks round an unquoted cell, if the table has required columns.
  std::string_view untrimmed_text(std::size_t row, std::size_t column) const;
  /// A finite number. Throws for anything else, and for "1,234" where the file does not show
  /// whether its comma is a decimal one.
  double number(std::size_t row, std::size_t column) const;
  /// Empty for a cell that number() refuses.
  std::optional<double> try_number(std::size_t row, std::size_t column) const;
  std::size_t line(std::size_t row) const { return rows_.at(row).line; }
  /// Such as "ratings.csv, line 7", to begin an error of the caller's own.
  std::string place(std::size_t row) const;

 private:
  enum class DecimalMark { unknown, point, comma };
  struct Row {
    std::size_t line;
    std::size_t first_cell;
  };

  CsvTable without_rows() const;
  void add_rows(std::string_view text, std::size_t lines_before, std::size_t first_line);
  void find_decimal_mark();
  std::string_view stored_cell(std::size_t index) const;

  std::string source_;
  std::vector<std::string> header_;
  std::vector<std::string> units_;
  std::string hint_;  ///< ends an error, if the table may start further down
  std::size_t columns_ = 0;
  std::size_t first_column_ = 0;
  char delimiter_ = ',';
  std::string cells_;                   ///< every cell's text, row by row
  std::vector<std::size_t> cell_ends_;  ///< offsets into cells_; a short row has only its own cells
  std::vector<Row> rows_;
  std::optional<std::map<std::size_t, std::string>> padded_cells_;  ///< by their index
  DecimalMark decimal_mark_ = DecimalMark::unknown;
};

}  // namespace prismfft::io
