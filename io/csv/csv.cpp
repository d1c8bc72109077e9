#include "io/csv/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "io/csv/csv_layout.hpp"
#include "io/csv/csv_rows.hpp"

namespace prismfft::io {
namespace {

constexpr std::size_t kMostCsvBytes = std::size_t{1} << 30;
constexpr std::size_t kMostCsvCells = std::size_t{1} << 28;
// The largest double, written out in full and in groups, is shorter.
constexpr std::size_t kLongestCsvNumber = 1000;

// Whether `digits` is like 1,234 or 12,345,678, with `mark` between the groups.
bool is_grouped(std::string_view digits, char mark) {
  if (digits.starts_with('-')) digits.remove_prefix(1);
  const std::size_t first = digits.find(mark);
  if (first == 0 || first > 3 || digits[0] == '0' || (digits.size() - first) % 4 != 0) return false;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    const bool between = i >= first && (i - first) % 4 == 0;
    if (between ? digits[i] != mark : (digits[i] < '0' || digits[i] > '9')) return false;
  }
  return true;
}

// Typographic signs and spaces, as their plain forms.
std::string plain_number_text(std::string_view cell) {
  std::string text(cell.starts_with('+') ? cell.substr(1) : cell);
  constexpr std::pair<std::string_view, std::string_view> kForms[] = {
      {"\u2212", "-"}, {"\u00a0", " "}, {"\u202f", " "}, {"\u2019", " "}, {"'", " "}};
  for (const auto& [form, plain] : kForms) {
    for (auto at = text.find(form); at != std::string::npos; at = text.find(form, at)) {
      text.replace(at, form.size(), plain);
    }
  }
  return text;
}

// The cell's value if `decimal` is the decimal mark, and the other mark or a space groups digits.
std::optional<double> number_with_mark(std::string_view cell, char decimal) {
  if (decimal == '.') {
    if (const auto value = support::finite_number(cell)) return value;
  }
  if (cell.size() > kLongestCsvNumber) return {};
  std::string text = plain_number_text(cell);
  const std::string whole = text.substr(0, text.find(decimal));
  for (const char group : {decimal == '.' ? ',' : '.', ' '}) {
    if (text.find(group) == std::string::npos) continue;
    if (!is_grouped(whole, group) || text.rfind(group) > whole.size()) return {};
    std::erase(text, group);
  }
  std::ranges::replace(text, ',', '.');
  return support::finite_number(text);
}

bool is_csv_comment(const CsvRow& row, std::size_t columns) {
  const std::string& first = row.cells.front();
  return first.starts_with('#') && !is_failed_value(first) &&
         (first == "#" || first.starts_with("# ") || row.cells.size() < columns);
}

}  // namespace

CsvTable CsvTable::read(const std::string& path, const std::vector<std::string>& required,
                        const support::Warn& warn) {
  return parse(support::read_text_file(path, kMostCsvBytes, warn), path, required);
}

CsvTable CsvTable::parse(std::string_view text, const std::string& source,
                         const std::vector<std::string>& required) {
  const CsvLayout layout = find_csv_layout(text, source, required);
  CsvTable table;
  table.source_ = source;
  table.header_ = layout.header;
  table.units_ = layout.units;
  if (layout.doubtful_line > 0) {
    table.hint_ = fmt::format("; if line {} heads the table, give --skip-lines {}",
                              layout.doubtful_line, layout.doubtful_line - 1);
  }
  if (!required.empty()) table.padded_cells_.emplace();
  table.columns_ = layout.columns;
  table.delimiter_ = layout.delimiter;
  table.add_rows(text, 0, layout.first_line);
  table.find_decimal_mark();
  return table;
}

CsvTable CsvTable::without_rows() const {
  CsvTable table;
  table.source_ = source_;
  table.header_ = header_;
  table.hint_ = hint_;
  table.columns_ = columns_;
  table.delimiter_ = delimiter_;
  table.decimal_mark_ = decimal_mark_;
  return table;
}

CsvTable CsvTable::continued(std::string_view text, std::size_t first_line) const {
  CsvTable table = without_rows();
  table.add_rows(text, first_line - 1, first_line);
  if (decimal_mark_ == DecimalMark::unknown) table.find_decimal_mark();
  return table;
}

CsvTable CsvTable::continued_across(std::string_view text, std::size_t first_line,
                                    std::size_t first_column) const {
  CsvTable wide = without_rows();
  wide.header_.clear();
  wide.columns_ = kMostCsvCells;
  CsvTable table = wide.continued(text, first_line);
  if (table.rows() > 0 && table.line(0) == first_line) table.first_column_ = first_column;
  return table;
}

void CsvTable::add_rows(std::string_view text, std::size_t lines_before, std::size_t first_line) {
  CsvRowReader reader(text, delimiter_);
  for (CsvRow row; reader.next(row);) {
    row.line += lines_before;
    if (row.open_quote) {
      throw std::runtime_error(
          fmt::format("{}, line {}: a quote is never closed", source_, row.line));
    }
    if (row.line < first_line || is_csv_comment(row, columns_)) continue;
    // Files that were joined repeat their header.
    if (std::ranges::equal(row.cells, header_, {}, csv_column_name)) continue;
    if (row.cells.size() > columns_) {
      throw std::runtime_error(fmt::format(
          "{}, line {}: {} cells where the table has {} columns; put quotes round a value that "
          "holds the delimiter (the last cell is '{:.40}'){}",
          source_, row.line, row.cells.size(), columns_, row.cells.back(), hint_));
    }
    if (cell_ends_.size() + row.cells.size() > kMostCsvCells) {
      throw std::runtime_error(fmt::format("{}: more than {} cells", source_, kMostCsvCells));
    }
    rows_.push_back({row.line, cell_ends_.size()});
    for (const auto& [column, written] : row.padded) {
      if (padded_cells_ && column < row.cells.size())
        padded_cells_->emplace(cell_ends_.size() + column, written);
    }
    for (const std::string& cell : row.cells) {
      cells_ += cell;
      cell_ends_.push_back(cells_.size());
    }
  }
}

void CsvTable::find_decimal_mark() {
  bool point = false;
  bool comma = false;
  for (std::size_t i = 0; i < cell_ends_.size(); ++i) {
    const std::string_view cell = stored_cell(i);
    if (cell.find_first_of(point ? "," : ".,") == std::string_view::npos) continue;
    const bool with_point = number_with_mark(cell, '.').has_value();
    const bool with_comma = number_with_mark(cell, ',').has_value();
    point = point || (with_point && !with_comma);
    comma = comma || (with_comma && !with_point);
  }
  if (point != comma) decimal_mark_ = point ? DecimalMark::point : DecimalMark::comma;
  // Spreadsheets use semicolons where the comma is taken, unless the numbers say otherwise.
  if (!point && !comma && delimiter_ == ';' && cells_.find(',') != std::string::npos) {
    decimal_mark_ = DecimalMark::comma;
  }
}

std::optional<std::size_t> CsvTable::find_column(std::string_view name) const {
  const std::string wanted = csv_column_name(name);
  if (std::ranges::count(header_, wanted) > 1) {
    throw std::runtime_error(fmt::format("{}: two columns are named '{}'", source_, name));
  }
  const auto found = std::ranges::find(header_, wanted);
  if (found == header_.end()) return {};
  return found - header_.begin();
}

std::size_t CsvTable::column(std::string_view name) const {
  if (const auto found = find_column(name)) return *found;
  throw std::runtime_error(fmt::format("{}: no column is named '{}'; the columns are {:.400}",
                                       source_, name, support::joined(header_)));
}

std::string_view CsvTable::text(std::size_t row, std::size_t column) const {
  return column < width(row) ? stored_cell(rows_[row].first_cell + column) : std::string_view();
}

std::string_view CsvTable::untrimmed_text(std::size_t row, std::size_t column) const {
  if (!padded_cells_ || column >= width(row)) return text(row, column);
  const auto padded = padded_cells_->find(rows_[row].first_cell + column);
  return padded == padded_cells_->end() ? text(row, column) : padded->second;
}

std::size_t CsvTable::width(std::size_t row) const {
  const std::size_t end = row + 1 < rows_.size() ? rows_[row + 1].first_cell : cell_ends_.size();
  return end - rows_.at(row).first_cell;
}

std::string_view CsvTable::stored_cell(std::size_t index) const {
  const std::size_t start = index == 0 ? 0 : cell_ends_.at(index - 1);
  return std::string_view(cells_).substr(start, cell_ends_.at(index) - start);
}

std::optional<double> CsvTable::try_number(std::size_t row, std::size_t column) const {
  const std::string_view cell = support::trim_blanks(text(row, column));
  const auto with_point = number_with_mark(cell, '.');
  const bool has_comma = cell.find(',') != std::string_view::npos;
  if (with_point && !has_comma && decimal_mark_ != DecimalMark::comma) return with_point;
  const auto with_comma = number_with_mark(cell, ',');
  if (!with_point || !with_comma) return with_point ? with_point : with_comma;
  if (decimal_mark_ == DecimalMark::unknown) return {};
  return decimal_mark_ == DecimalMark::point ? with_point : with_comma;
}

double CsvTable::number(std::size_t row, std::size_t column) const {
  if (const auto value = try_number(row, column)) return *value;
  const std::string_view cell = text(row, column);
  const std::string where =
      header_.empty()
          ? fmt::format("{}, column {}", place(row), (row == 0 ? first_column_ : 0) + column + 1)
          : fmt::format("{}, column '{:.40}'", place(row), header_[column]);
  if (cell.empty()) throw std::runtime_error(where + ": a number is missing" + hint_);
  if (number_with_mark(cell, ',')) {
    throw std::runtime_error(fmt::format(
        "{}: the comma in '{:.40}' may be a decimal mark or group thousands; use a decimal point",
        where, cell));
  }
  throw std::runtime_error(
      fmt::format("{}: '{:.40}' is not a finite number{}", where, cell, hint_));
}

std::string CsvTable::place(std::size_t row) const {
  return fmt::format("{}, line {}", source_, line(row));
}

}  // namespace prismfft::io
