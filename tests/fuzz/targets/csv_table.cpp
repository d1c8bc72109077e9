#include <algorithm>
#include <cmath>
#include <string>

#include "io/csv/csv.hpp"
#include "support/escape.hpp"
#include "support/text_file.hpp"
#include "tests/fuzz/targets.hpp"

namespace prismfft::fuzz {
namespace {

using io::CsvTable;

void check_decoded_text(const std::string& text) {
  require(support::valid_utf8(text) == text, "decoded text is UTF-8");
  require(text.find_first_of(std::string_view("\r\0", 2)) == std::string::npos,
          "decoded text has no returns or zeros");
  require(support::decode_text("\xEF\xBB\xBF" + text, "t.csv") == text, "UTF-8 stays as it is");
}

void check_table_cells(const CsvTable& table) {
  require(table.header().empty() || table.header().size() == table.columns(),
          "a header names every column");
  for (std::size_t row = 0; row < table.rows(); ++row) {
    require(row == 0 || table.line(row) > table.line(row - 1), "rows are in the file's order");
    const auto number = table.try_number(row, row % table.columns());
    require(!number || std::isfinite(*number), "a number is finite");
    // A refusal is slow under the sanitizers.
    if (!number && row > 0) continue;
    const auto demanded = unless_refused<std::runtime_error>(
        table.place(row), [&] { return table.number(row, row % table.columns()); });
    require(demanded == number, "number() and try_number() agree");
  }
}

/// Whatever the cells hold, they come back when they are quoted and saved again.
void check_quoted_copy(const CsvTable& table) {
  const std::size_t columns = std::min<std::size_t>(table.columns(), 3);
  std::string text = "key,a,b,c\n";
  for (std::size_t row = 0; row < table.rows(); ++row) {
    text += "row";
    for (std::size_t column = 0; column < columns; ++column) {
      text += ",\"";
      for (const char letter : table.text(row, column)) text.append(letter == '"' ? 2 : 1, letter);
      text += '"';
    }
    text += '\n';
  }
  const CsvTable copy = CsvTable::parse(text, "copy.csv", {"key", "a", "b", "c"});
  require(copy.rows() == table.rows(), "a copy has the rows");
  for (std::size_t cell = 0; cell < table.rows() * columns; ++cell) {
    const std::size_t row = cell / columns;
    require(copy.text(row, cell % columns + 1) == table.text(row, cell % columns),
            "a copy has the cells");
  }
}

}  // namespace

void csv_table(std::string_view bytes) {
  const auto text = unless_refused<std::runtime_error>(
      "t.csv", [&] { return support::decode_text(bytes, "t.csv"); });
  if (!text) return;
  check_decoded_text(*text);
  for (const auto& required : {std::vector<std::string>{}, {"file", "rating"}}) {
    const auto table = unless_refused<std::runtime_error>(
        "t.csv", [&] { return CsvTable::parse(*text, "t.csv", required); });
    if (!table) continue;
    for (const std::string& name : required) {
      require(std::ranges::count(table->header(), name) > 0, "the header has the required names");
    }
    check_table_cells(*table);
    check_quoted_copy(*table);
  }
}

}  // namespace prismfft::fuzz
