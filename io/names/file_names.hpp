// Finds the files that a table names, though it may spell them otherwise than the disk does.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "io/csv/csv.hpp"

namespace prismfft::io {

/// Without the apostrophe that keeps a name from being a formula.
std::string file_name_in_cell(std::string_view cell);

class NamedFiles {
 public:
  /// Names are relative to `folder`.
  explicit NamedFiles(std::filesystem::path folder);

  /// The file so named; or else the only one whose name differs in no more than Windows' slashes,
  /// the encoding of accents, or bytes that are not UTF-8; or else the name as it is.
  std::filesystem::path find(std::string name);
  /// Blanks round the cell count as part of the name if there is such a file.
  std::filesystem::path find(const CsvTable& table, std::size_t row, std::size_t column);

 private:
  std::string entry_like(const std::filesystem::path& folder, const std::string& name);

  std::filesystem::path folder_;
  std::map<std::string, std::multimap<std::string, std::string>> listings_;
};

}  // namespace prismfft::io
