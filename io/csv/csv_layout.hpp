// Finds the delimiter and the header that CSV text was saved with, from its first rows.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace prismfft::io {

struct CsvLayout {
  char delimiter = ',';
  std::vector<std::string> header;
  std::size_t columns = 0;
  std::size_t first_line = 1;  ///< rows that start before this line are titles, or the header
  std::vector<std::string> units{};
  std::size_t doubtful_line = 0;  ///< a later line that may be the real header
};

/// By the rules of CsvTable::read().
CsvLayout find_csv_layout(std::string_view text, const std::string& source,
                          const std::vector<std::string>& required);

}  // namespace prismfft::io
