#include "io/csv/csv_rows.hpp"

#include <algorithm>

namespace prismfft::io {
std::string csv_column_name(std::string_view cell) {
  if (cell.starts_with('#')) cell.remove_prefix(1);
  std::string name = support::lower_case(support::trim_blanks(cell));
  std::ranges::replace(name, ' ', '_');
  std::ranges::replace(name, '-', '_');
  return name;
}

bool is_failed_value(std::string_view cell) {
  // Spreadsheets translate the words between these marks.
  if (cell.size() > 2 && cell.starts_with('#') && cell[1] >= 'A' && cell[1] <= 'Z' &&
      (cell.ends_with('!') || cell.ends_with('?')) && cell.find(' ') == std::string_view::npos) {
    return true;
  }
  return cell == "#N/A" || cell == "N/A" || cell == "n/a" || cell == "NA";
}

bool looks_numeric(std::string_view cell) {
  const std::string name = csv_column_name(cell);
  if (name == "nan" || name == "inf" || name == "_inf" || is_failed_value(cell)) return true;
  return !cell.starts_with('e') && !cell.starts_with('E') && !cell.starts_with('i') &&
         cell.find_first_of("0123456789") != std::string_view::npos &&
         cell.find_first_not_of("0123456789+-.,'eEij() \u2212\u00a0\u202f") ==
             std::string_view::npos;
}

bool starts_as_comment(const CsvRow& row) {
  return row.cells.front().starts_with('#') && !is_failed_value(row.cells.front());
}

bool holds_number(const CsvRow& row) {
  return !starts_as_comment(row) && std::ranges::any_of(row.cells, looks_numeric);
}

bool is_total_label(std::string_view cell) {
  constexpr std::string_view kLabels[] = {"total", "totals", "grand total",
                                          "sum",   "mean",   "average"};
  if (cell.ends_with(':')) cell.remove_suffix(1);
  return std::ranges::count(kLabels, support::lower_case(cell)) > 0;
}

void CsvRowReader::skip_blanks() {
  while (at_ < text_.size() && (text_[at_] == ' ' || (text_[at_] == '\t' && delimiter_ != '\t'))) {
    ++at_;
  }
}

bool CsvRowReader::at_cell_end() const {
  return at_ == text_.size() || text_[at_] == '\n' || text_[at_] == delimiter_;
}

void CsvRowReader::read_quoted(std::string& cell, CsvRow& row) {
  for (++at_; at_ < text_.size(); ++at_) {
    if (text_[at_] == '"' && (++at_ == text_.size() || text_[at_] != '"')) return;
    if (text_[at_] == '\n') ++line_;
    cell += text_[at_];
  }
  row.open_quote = true;
}

bool CsvRowReader::next(CsvRow& row) {
  row.cells.clear();
  row.open_quote = false;
  while (row.cells.empty() && at_ < text_.size()) {
    row.line = line_;
    row.padded.clear();
    do {
      const std::size_t written = at_;
      skip_blanks();
      std::string& cell = row.cells.emplace_back();
      if (at_ < text_.size() && text_[at_] == '"') read_quoted(cell, row);
      const std::size_t start = at_;
      while (!at_cell_end()) ++at_;
      cell += support::trim_blanks(text_.substr(start, at_ - start));
      const std::string_view whole = text_.substr(written, at_ - written);
      if (whole.size() != cell.size() && whole.find('"') == std::string_view::npos) {
        row.padded.emplace_back(row.cells.size() - 1, whole);
      }
    } while (at_ < text_.size() && text_[at_++] != '\n');
    ++line_;
    row.written_cells = row.cells.size();
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  }
  return !row.cells.empty();
}

}  // namespace prismfft::io
