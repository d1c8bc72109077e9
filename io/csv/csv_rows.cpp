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
    do {
      skip_blanks();
      std::string& cell = row.cells.emplace_back();
      if (at_ < text_.size() && text_[at_] == '"') read_quoted(cell, row);
      const std::size_t start = at_;
      while (!at_cell_end()) ++at_;
      cell += support::trim_blanks(text_.substr(start, at_ - start));
    } while (at_ < text_.size() && text_[at_++] != '\n');
    ++line_;
    row.written_cells = row.cells.size();
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  }
  return !row.cells.empty();
}

}  // namespace prismfft::io
