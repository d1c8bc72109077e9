#include "support/csv_rows.hpp"

#include <algorithm>

namespace prismfft::support {
std::string csv_column_name(std::string_view cell) {
  if (cell.starts_with('#')) cell.remove_prefix(1);
  std::string name = lower_case(trim_blanks(cell));
  std::ranges::replace(name, ' ', '_');
  std::ranges::replace(name, '-', '_');
  return name;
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
      cell += trim_blanks(text_.substr(start, at_ - start));
    } while (at_ < text_.size() && text_[at_++] != '\n');
    ++line_;
    row.written_cells = row.cells.size();
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  }
  return !row.cells.empty();
}

}  // namespace prismfft::support
