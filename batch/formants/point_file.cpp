#include "batch/formants/point_file.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "io/csv/csv.hpp"

namespace prismfft::formants {
namespace {

/// The column with one of the names, in its own unit: "time_s" and "Time (s)" but not "time_ms".
std::optional<std::size_t> find_point_column(const io::CsvTable& table,
                                             std::initializer_list<std::string_view> names,
                                             std::string_view unit) {
  for (const std::string_view name : names) {
    for (const std::string& spelling :
         {std::string(name), fmt::format("{}_{}", name, unit), fmt::format("{}_({})", name, unit),
          fmt::format("{}({})", name, unit), fmt::format("{}_[{}]", name, unit)}) {
      if (const auto column = table.find_column(spelling)) return column;
    }
  }
  return {};
}

}  // namespace

std::vector<Point> read_points(const std::string& path) {
  auto table = io::CsvTable::read(path);
  std::size_t time = 0;
  std::size_t frequency = 1;
  std::optional<std::size_t> level;
  if (!table.header().empty()) {
    const auto time_column = find_point_column(table, {"time", "t"}, "s");
    const auto frequency_column = find_point_column(table, {"frequency", "freq", "f"}, "hz");
    const bool named = time_column && frequency_column;
    // The row above the numbers may not be the header; the reader can look for that, or say why
    // not.
    if (!named) table = io::CsvTable::read(path, {"time", "frequency"});
    time = named ? *time_column : table.column("time");
    frequency = named ? *frequency_column : table.column("frequency");
    level = find_point_column(table, {"level"}, "db");
  } else if (table.columns() == 3) {
    level = 2;
  } else if (table.columns() != 2) {
    throw std::runtime_error(fmt::format(
        "points need the columns time and frequency, and this file has {} unnamed columns",
        table.columns()));
  }

  std::vector<Point> points;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    Point point{table.number(row, time), table.number(row, frequency)};
    if (level && !table.text(row, *level).empty()) point.level = table.number(row, *level);
    if (point.frequency <= 0) {
      throw std::runtime_error(fmt::format("{}: the frequency must be above 0 Hz, not {}",
                                           table.place(row), point.frequency));
    }
    points.push_back(point);
  }
  return points;
}

}  // namespace prismfft::formants
