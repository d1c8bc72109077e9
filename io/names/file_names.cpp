#include "io/names/file_names.hpp"

#include <algorithm>
#include <utility>

#include "io/names/unicode.hpp"
#include "support/escape.hpp"

namespace prismfft::io {
namespace {

bool is_on_disk(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

}  // namespace

std::string file_name_in_cell(std::string_view cell) {
  if (cell.starts_with('\'') && cell.find_first_of("=+-@\t\r") == 1) cell.remove_prefix(1);
  return std::string(cell);
}

NamedFiles::NamedFiles(std::filesystem::path folder) : folder_(std::move(folder)) {}

std::filesystem::path NamedFiles::find(std::string name) {
  if (!is_on_disk(folder_ / name)) std::ranges::replace(name, '\\', '/');
  std::filesystem::path found = folder_;
  for (const auto& part : std::filesystem::path(name).lexically_normal()) {
    found /= is_on_disk(found / part) ? part.string() : entry_like(found, part.string());
  }
  return found;
}

std::filesystem::path NamedFiles::find(const CsvTable& table, std::size_t row, std::size_t column) {
  std::filesystem::path as_written = find(file_name_in_cell(table.untrimmed_text(row, column)));
  if (is_on_disk(as_written)) return as_written;
  return find(file_name_in_cell(table.text(row, column)));
}

std::string NamedFiles::entry_like(const std::filesystem::path& folder, const std::string& name) {
  const auto [listing, is_new] = listings_.try_emplace(folder);
  auto& entries = listing->second;
  if (is_new) {
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder / ".", error), end;
         !error && entry != end; entry.increment(error)) {
      const std::string spelling = entry->path().filename();
      entries.emplace(with_composed_accents(support::valid_utf8(spelling)), spelling);
    }
  }
  const std::string key = with_composed_accents(name);
  return entries.count(key) == 1 ? entries.find(key)->second : name;
}

}  // namespace prismfft::io
