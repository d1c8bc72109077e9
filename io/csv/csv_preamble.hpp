// Instruments write settings above their table, and units below its names. Some of those lines hold
// numbers, so the table is found as the longest run of rows that are alike.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/csv/csv_rows.hpp"

namespace prismfft::io {

struct CsvBody {
  /// The row of names, if there is one, and then the numbers. Titles may still come before.
  std::vector<CsvRow> rows;
  std::size_t first = 0;  ///< the first row of numbers, or the count of rows
  std::vector<std::string> units{};
  /// If rows like the table's come before its heading, none is dropped, and this is the heading.
  std::size_t doubtful_line = 0;
};

CsvBody without_preamble(std::vector<CsvRow> rows, char delimiter);

/// Such as "ms" or "sequence".
bool is_unit_of_rows(std::string_view unit);

/// Whether a column of this name holds times or row numbers, and so is not the signal.
bool labels_csv_rows(const std::string& name);

}  // namespace prismfft::io
