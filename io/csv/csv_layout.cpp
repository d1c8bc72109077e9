#include "io/csv/csv_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <stdexcept>

#include "io/csv/csv_rows.hpp"

namespace prismfft::io {
namespace {

constexpr std::size_t kCsvSampleRows = 200;
// Commas come late because they are also decimal marks.
constexpr std::string_view kCsvDelimiters = "\t;|, ";

std::vector<CsvRow> sample_csv_rows(std::string_view text, char delimiter) {
  std::vector<CsvRow> rows;
  CsvRowReader reader(text, delimiter);
  for (CsvRow row; rows.size() < kCsvSampleRows && reader.next(row);) rows.push_back(row);
  return rows;
}

std::vector<std::string> csv_column_names(const CsvRow& row) {
  std::vector<std::string> names(row.cells.size());
  std::ranges::transform(row.cells, names.begin(), csv_column_name);
  return names;
}

// Loose on purpose: a complex or non-finite value is data to be judged, not a title to be skipped.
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

// Instruments put a row such as "(s),(V)" between the names and the numbers.
bool holds_units(const CsvRow& row) {
  return std::ranges::all_of(row.cells, [](const std::string& cell) {
    return cell.empty() || cell == "-" || (cell.starts_with('(') && cell.ends_with(')')) ||
           (cell.starts_with('[') && cell.ends_with(']'));
  });
}

CsvLayout layout_by_names(std::string_view text, const std::string& source,
                          const std::vector<std::string>& required) {
  CsvLayout nearest;
  std::ptrdiff_t most_found = -1;
  for (const char delimiter : kCsvDelimiters) {
    for (const CsvRow& row : sample_csv_rows(text, delimiter)) {
      const auto names = csv_column_names(row);
      const auto found = std::ranges::count_if(required, [&](const std::string& name) {
        return std::ranges::find(names, csv_column_name(name)) != names.end();
      });
      // Splitting at blanks would find the names in a title.
      if (delimiter == ' ' && most_found > 0) break;
      const bool wider = names.size() > nearest.columns && delimiter != ' ' &&
                         (found > 0 || row.line + 1 == nearest.first_line);
      const bool better = wider && (delimiter != nearest.delimiter || nearest.columns == 1);
      if (found > most_found || (found == most_found && better)) {
        nearest = {delimiter, names, names.size(), row.line + 1};
        most_found = found;
      }
    }
  }
  if (most_found == std::ssize(required)) return nearest;
  if (most_found < 0) throw std::runtime_error(source + ": the file is empty");
  throw std::runtime_error(fmt::format(
      "{}: no header row names the columns {}; line {} has {:.200}", source,
      support::joined(required), nearest.first_line - 1, support::joined(nearest.header)));
}

// "1,5" is two whole numbers unless the rows around it show that it is one.
bool is_decimal_comma_column(const std::vector<CsvRow>& rows) {
  const auto first = std::ranges::find_if(rows, holds_number);
  const bool has_header = first != rows.begin() && !starts_as_comment(*std::prev(first));
  const std::size_t names = has_header ? std::prev(first)->cells.size() : 0;
  bool shown = names == 1;
  for (auto row = first; row != rows.end(); ++row) {
    if (starts_as_comment(*row)) continue;
    const auto& cells = row->cells;
    if (cells.size() > 2 || cells[0].find_first_not_of("+-0123456789") != std::string::npos) {
      return false;
    }
    if (cells.size() == 1) {
      shown = true;
      continue;
    }
    if (!looks_numeric(cells[1]) || cells[1].find('.') != std::string::npos ||
        std::isdigit(static_cast<unsigned char>(cells[1][0])) == 0) {
      return false;
    }
    // Programs write a negative zero, as under "real,imag".
    if ((cells[0] == "-0" && names != 2) || (cells[1].size() > 1 && cells[1][0] == '0')) {
      shown = true;
    }
  }
  return shown;
}

// The width of most rows with a number, or 0 if there are none.
std::size_t usual_csv_width(const std::vector<CsvRow>& rows) {
  std::vector<std::size_t> widths;
  for (const CsvRow& row : rows) {
    if (holds_number(row)) widths.push_back(row.cells.size());
  }
  std::ranges::sort(widths);
  return widths.empty() ? 0 : widths[widths.size() / 2];
}

// The header's width, if the rows below it are narrower only because their last cells are empty.
std::size_t width_with_empty_cells(const std::vector<CsvRow>& rows) {
  const auto first = std::ranges::find_if(rows, holds_number);
  if (first == rows.begin() || first == rows.end()) return 0;
  const std::size_t named = std::prev(first)->cells.size();
  const bool spanned = std::all_of(first, rows.end(), [&](const CsvRow& row) {
    return !holds_number(row) || row.written_cells >= named;
  });
  return spanned && named > usual_csv_width(rows) ? named : 0;
}

char delimiter_of_numbers(std::string_view text) {
  for (const char delimiter : kCsvDelimiters) {
    const auto rows = sample_csv_rows(text, delimiter);
    if (delimiter != ' ' && width_with_empty_cells(rows) > 0) return delimiter;
    if (usual_csv_width(rows) < 2) continue;
    return delimiter == ',' && is_decimal_comma_column(rows) ? '\n' : delimiter;
  }
  // One column, though its rows may still end in a delimiter.
  for (const char delimiter : {';', ','}) {
    if (text.find(std::string{delimiter, '\n'}) != std::string_view::npos) return delimiter;
  }
  return '\n';
}

CsvLayout layout_by_numbers(std::string_view text, const std::string& source) {
  CsvLayout layout{.delimiter = delimiter_of_numbers(text)};
  const auto rows = sample_csv_rows(text, layout.delimiter);
  if (rows.empty()) throw std::runtime_error(source + ": the file is empty");
  const auto first = std::ranges::find_if(rows, holds_number);
  if (first == rows.end()) {
    throw std::runtime_error(fmt::format("{}: no number was found; line {} begins with '{:.40}'",
                                         source, rows.back().line, rows.back().cells.front()));
  }
  layout.columns = usual_csv_width(rows);
  if (layout.delimiter != ' ') {
    layout.columns = std::max(layout.columns, width_with_empty_cells(rows));
  }
  layout.first_line = first->line;
  if (first == rows.begin()) return layout;
  auto names = std::prev(first);
  if (names != rows.begin() && holds_units(*names)) --names;
  if (names->cells.size() >= layout.columns) {
    layout.header = csv_column_names(*names);
    // NumPy writes its header as a comment.
    if (names->cells[0] == "#") layout.header.erase(layout.header.begin());
    if (layout.header.size() != layout.columns) layout.header.clear();
  }
  return layout;
}

}  // namespace

CsvLayout find_csv_layout(std::string_view text, const std::string& source,
                          const std::vector<std::string>& required) {
  return required.empty() ? layout_by_numbers(text, source)
                          : layout_by_names(text, source, required);
}

}  // namespace prismfft::io
