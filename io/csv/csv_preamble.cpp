#include "io/csv/csv_preamble.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace prismfft::io {
namespace {

constexpr char kNumberCell = 'n';
constexpr char kStampCell = 's';  // starts as a number does: a date, a time or a slip
constexpr char kWordCell = 'w';
constexpr char kEmptyCell = ' ';

/// A letter for each cell, or none for a comment.
std::string cell_kinds(const CsvRow& row) {
  std::string kinds;
  if (starts_as_comment(row)) return kinds;
  for (const std::string& cell : row.cells) {
    kinds += cell.empty()                               ? kEmptyCell
             : looks_numeric(cell)                      ? kNumberCell
             : cell.find_first_of("0123456789+-.") == 0 ? kStampCell
                                                        : kWordCell;
  }
  return kinds;
}

/// Where the longest run of like rows with a number starts. Settings are a name and a value, and
/// may outnumber the rows of a short table, so a run that starts with no word wins if it has three
/// rows.
std::size_t start_of_longest_run(const std::vector<std::string>& kinds) {
  std::size_t best = kinds.size();
  std::pair<bool, std::size_t> best_merit;
  for (std::size_t start = 0, end = 0; start < kinds.size(); start = end) {
    while (end < kinds.size() && kinds[end] == kinds[start]) ++end;
    if (kinds[start].find(kNumberCell) == std::string::npos) continue;
    const std::pair merit(kinds[start][0] != kWordCell && end - start >= 3, end - start);
    if (merit > best_merit) best = start;
    best_merit = std::max(best_merit, merit);
  }
  return best;
}

/// Such as "(s),(V)" or "Second,Volt", in the row below `names`.
bool holds_units(const CsvRow& row, const CsvRow& names, std::size_t width) {
  const auto cells = std::span(row.cells).first(std::min(width, row.cells.size()));
  if (names.cells.size() < cells.size()) return false;
  const auto is_bracketed = [](const std::string& cell) {
    return cell.empty() || cell == "-" || (cell.starts_with('(') && cell.ends_with(')')) ||
           (cell.starts_with('[') && cell.ends_with(']'));
  };
  if (std::ranges::all_of(cells, is_bracketed)) return true;
  if (cells.size() < 2) return false;
  if (is_unit_of_rows(cells[0])) return true;
  // Of two rows of words, the lower has the names unless something shows otherwise.
  const bool names_time =
      !names.cells[0].empty() && labels_csv_rows(csv_column_name(names.cells[0]));
  return cell_kinds(names) == std::string(row.cells.size(), kWordCell) &&
         !labels_csv_rows(csv_column_name(cells[0])) &&
         (names_time || (row.cells.size() > width && holds_number(row)));
}

std::size_t widest_row(std::span<const CsvRow> rows) {
  std::size_t widest = 0;
  for (const CsvRow& row : rows) {
    if (!starts_as_comment(row)) widest = std::max(widest, row.cells.size());
  }
  return widest;
}

/// Leaves the names, no wider than the table, right above the numbers.
void tidy_heading(CsvBody& body, char delimiter) {
  if (body.first == 0 || body.first == body.rows.size()) return;
  const std::size_t width = widest_row(std::span(body.rows).subspan(body.first));
  const auto heading = [&]() -> std::vector<std::string>& {
    return body.rows[body.first - 1].cells;
  };
  if (body.first > 1 && holds_units(body.rows[body.first - 1], body.rows[body.first - 2], width)) {
    heading().resize(std::min(width, heading().size()));
    for (const std::string& cell : heading()) body.units.push_back(csv_column_name(cell));
    body.rows.erase(body.rows.begin() + static_cast<std::ptrdiff_t>(--body.first));
  }
  const bool is_named = !body.units.empty() || labels_csv_rows(csv_column_name(heading()[0]));
  if (is_named && delimiter != ' ' && width > 1 && heading().size() > width)
    heading().resize(width);
}

}  // namespace

bool is_unit_of_rows(std::string_view unit) {
  constexpr std::string_view kUnitsOfRows[] = {"s",  "sec", "second", "seconds", "ms",
                                               "us", "µs",  "μs",     "ns",      "sequence"};
  return std::ranges::count(kUnitsOfRows, support::lower_case(unit)) > 0;
}

bool labels_csv_rows(const std::string& name) {
  constexpr std::string_view kWords[] = {"time", "t", "second", "seconds", "sequence"};
  // pandas and R save their row labels in a column without a name.
  return name.empty() || name == "index" ||
         std::ranges::count(kWords, name.substr(0, name.find_first_of("_(["))) > 0;
}

CsvBody without_preamble(std::vector<CsvRow> rows, char delimiter) {
  CsvBody body{.rows = std::move(rows)};
  body.first = std::ranges::find_if(body.rows, holds_number) - body.rows.begin();
  std::vector<std::string> kinds(body.rows.size());
  std::ranges::transform(body.rows, kinds.begin(), cell_kinds);
  std::size_t start = start_of_longest_run(kinds);
  if (start < kinds.size()) {
    const std::string& usual = kinds[start];
    const std::size_t key = usual.find(kNumberCell);
    // A row with a slip is still data. A heading has a word where the table has its first number.
    const auto is_heading = [&](const std::string& row) {
      return row.size() > key &&
             (row[key] == kWordCell || (row[0] == kWordCell && usual[0] == kStampCell));
    };
    while (start > body.first && !is_heading(kinds[start - 1])) --start;
    const auto is_like_data = [&](const std::string& row) {
      for (std::size_t i = 0; i < row.size(); ++i) {
        if (i == usual.size() || (usual[i] == kNumberCell && row[i] == kWordCell)) return false;
      }
      return row.size() > key && row[key] == kNumberCell && row[0] == usual[0];
    };
    if (std::ranges::any_of(std::span(kinds).first(start), is_like_data)) {
      body.doubtful_line = body.rows[start - 1].line;
    } else {
      body.first = start;
    }
  }
  tidy_heading(body, delimiter);
  return body;
}

}  // namespace prismfft::io
