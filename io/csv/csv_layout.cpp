#include "io/csv/csv_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <span>
#include <stdexcept>
#include <utility>

#include "io/csv/csv_preamble.hpp"
#include "io/csv/csv_rows.hpp"

namespace prismfft::io {
namespace {

constexpr std::size_t kCsvSampleRows = 2000;
constexpr std::size_t kCsvSampleCells = 1 << 16;
// Commas come late because they are also decimal marks.
constexpr std::string_view kCsvDelimiters = "\t;|, ";

std::vector<CsvRow> sample_csv_rows(std::string_view text, char delimiter) {
  std::vector<CsvRow> rows;
  CsvRowReader reader(text, delimiter);
  std::size_t cells = 0;
  for (CsvRow row; rows.size() < kCsvSampleRows && reader.next(row);) {
    cells += row.cells.size();
    rows.push_back(std::move(row));
    if (cells > kCsvSampleCells && rows.size() > 2) break;
  }
  return rows;
}

std::vector<std::string> csv_column_names(const CsvRow& row) {
  std::vector<std::string> names(row.cells.size());
  std::ranges::transform(row.cells, names.begin(), csv_column_name);
  return names;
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
bool is_decimal_comma_column(const CsvBody& body) {
  const std::span rows(body.rows);
  const auto first = rows.subspan(body.first).begin();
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
std::size_t usual_csv_width(const CsvBody& body) {
  std::vector<std::size_t> widths;
  for (const CsvRow& row : std::span(body.rows).subspan(body.first)) {
    if (holds_number(row)) widths.push_back(row.cells.size());
  }
  std::ranges::sort(widths);
  return widths.empty() ? 0 : widths[widths.size() / 2];
}

// The header's width, if the rows below it are narrower only because their last cells are empty.
std::size_t width_with_empty_cells(const CsvBody& body) {
  const std::span rows(body.rows);
  const auto first = rows.subspan(body.first).begin();
  if (first == rows.begin() || first == rows.end()) return 0;
  const std::size_t named = std::prev(first)->cells.size();
  const bool spanned = std::all_of(first, rows.end(), [&](const CsvRow& row) {
    return !holds_number(row) || row.written_cells >= named;
  });
  return spanned && named > usual_csv_width(body) ? named : 0;
}

// Settings may have a delimiter of their own, which then leaves most of the rows whole.
bool is_in_preamble(const CsvBody& body) {
  const auto rows = std::span(body.rows).subspan(body.first);
  const auto is_whole = [](const CsvRow& row) {
    return row.written_cells == 1 && !starts_as_comment(row);
  };
  return 2 * std::ranges::count_if(rows, is_whole) > std::ssize(rows) && is_whole(rows.back());
}

char delimiter_of_numbers(std::string_view text) {
  for (const char delimiter : kCsvDelimiters) {
    const CsvBody body = without_preamble(sample_csv_rows(text, delimiter), delimiter);
    if (delimiter != ' ' && width_with_empty_cells(body) > 0) return delimiter;
    if (usual_csv_width(body) < 2 || is_in_preamble(body)) continue;
    return delimiter == ',' && is_decimal_comma_column(body) ? '\n' : delimiter;
  }
  // One column, though its rows may still end in a delimiter.
  for (const char delimiter : {';', ','}) {
    if (text.find(std::string{delimiter, '\n'}) != std::string_view::npos) return delimiter;
  }
  return '\n';
}

CsvLayout layout_by_numbers(std::string_view text, const std::string& source) {
  CsvLayout layout{.delimiter = delimiter_of_numbers(text)};
  const CsvBody body = without_preamble(sample_csv_rows(text, layout.delimiter), layout.delimiter);
  const std::vector<CsvRow>& rows = body.rows;
  if (rows.empty()) throw std::runtime_error(source + ": the file is empty");
  if (body.first == rows.size()) {
    throw std::runtime_error(fmt::format("{}: no number was found; line {} begins with '{:.40}'",
                                         source, rows.back().line, rows.back().cells.front()));
  }
  layout.columns = usual_csv_width(body);
  if (layout.delimiter != ' ') {
    layout.columns = std::max(layout.columns, width_with_empty_cells(body));
  }
  layout.first_line = rows[body.first].line;
  layout.units = body.units;
  layout.doubtful_line = body.doubtful_line;
  if (body.first == 0) return layout;
  const CsvRow* names = &rows[body.first - 1];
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
