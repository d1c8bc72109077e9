#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <new>
#include <stdexcept>

#include "fft/plan/limits.hpp"
#include "harness/store/layout.hpp"
#include "io/hdf5/hdf5.hpp"

namespace prismfft::harness {
namespace {

/// Thrown for a sound HDF5 file that this version cannot use.
struct UnsupportedFile : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Gives the name back, unless it is a link. The layout has two levels, and a link could lead to
/// any depth, or to another file that never opens.
const char* unlinked(hid_t group, const char* name) {
  H5L_info_t link{};
  if (H5Lget_info(group, name, &link, H5P_DEFAULT) < 0 || link.type == H5L_TYPE_HARD) return name;
  throw std::runtime_error(fmt::format("'{}' is a link, and links are not followed", name));
}

template <typename Cell>
using ColumnSource = std::vector<Cell> (*)(hid_t, const std::string&);

/// A table's columns of one kind. All are read before any row is filled: going through the rows
/// once, and not once for each column, is what makes a large file quick to load.
template <typename Column, typename Cell>
class LoadedColumns {
 public:
  LoadedColumns(hid_t table, std::span<const Column> columns, ColumnSource<Cell> read,
                std::size_t rows, [[maybe_unused]] std::int64_t version = kResultFormatVersion) {
    for (const Column& column : columns) {
      if constexpr (std::is_same_v<Cell, double>) {
        // A figure added after the file was written is absent from it.
        if (!hdf5::has_member(table, column.name)) continue;
      } else if (column.since_version > version) {
        continue;
      }
      const auto& cells =
          loaded_.emplace_back(&column, read(table, unlinked(table, column.name))).second;
      if (cells.size() != rows) {
        throw std::runtime_error(fmt::format("the column '{}' has {} rows where others have {}",
                                             column.name, cells.size(), rows));
      }
    }
  }

  template <typename Row>
  void fill(Row& row, std::size_t index) const {
    for (const auto& [column, cells] : loaded_) {
      if constexpr (std::is_same_v<Cell, double>) {
        if (std::isfinite(cells[index])) row.*(column->member) = cells[index];
      } else if (column->set != nullptr) {
        column->set(row, cells[index]);
      }
    }
  }

 private:
  std::vector<std::pair<const Column*, std::vector<Cell>>> loaded_;
};

void require_room_for_cases(std::size_t rows, std::size_t held_cases) {
  // A case, and what the hungriest command makes of it.
  constexpr double kBytesPerCase = 6144;
  if (rows > kMaxCases) {
    throw UnsupportedFile(fmt::format("has {} cases, and the limit is {}", rows, kMaxCases));
  }
  detail::require_memory(static_cast<double>(held_cases + rows) * kBytesPerCase,
                         fmt::format("reading {} cases in all", held_cases + rows),
                         "name fewer result files, or allow it more");
}

void require_sound_case(const Case& what) {
  if (what.ranks > std::numeric_limits<int>::max() / what.threads) {
    throw std::runtime_error(
        fmt::format("{} ranks of {} threads are too many", what.ranks, what.threads));
  }
  if (what.problem.shape.size() > kMaxDimensions) {
    throw std::runtime_error(fmt::format("a shape has more than {} dimensions", kMaxDimensions));
  }
  if (what.is_batch() == what.problem.shape.empty()) return;
  throw std::runtime_error("a case has either a shape or an analysis");
}

std::vector<Result> read_cases(hid_t file, std::int64_t version, std::size_t held_cases) {
  const hdf5::Handle table = hdf5::open_group(file, unlinked(file, "cases"));
  const std::size_t rows = hdf5::count_rows(table, unlinked(table, "ranks"));
  require_room_for_cases(rows, held_cases);
  const LoadedColumns texts(table, text_columns(), hdf5::read_texts, rows, version);
  const LoadedColumns integers(table, integer_columns(), hdf5::read_integers, rows, version);
  const LoadedColumns figures(table, result_figures(), hdf5::read_numbers, rows);
  std::vector<Result> results;
  results.reserve(rows);
  try {
    for (std::size_t row = 0; row < rows; ++row) {
      Result& result = results.emplace_back();
      texts.fill(result, row);
      integers.fill(result, row);
      figures.fill(result, row);
      require_sound_case(result.what);
    }
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("row {} of /cases: {}", results.size() - 1, error.what()));
  }
  return results;
}

Result& case_at(std::vector<Result>& results, std::int64_t row) {
  if (row < 0 || static_cast<std::size_t>(row) >= results.size()) {
    throw std::runtime_error(fmt::format("case {} is not among its {}", row, results.size()));
  }
  return results[static_cast<std::size_t>(row)];
}

void read_samples(hid_t file, std::vector<Result>& results) {
  const hdf5::Handle table = hdf5::open_group(file, unlinked(file, "samples"));
  const std::vector<std::int64_t> cases = hdf5::read_integers(table, unlinked(table, "case"));
  const std::vector<double> seconds = hdf5::read_numbers(table, unlinked(table, "seconds"));
  if (cases.size() != seconds.size()) throw std::runtime_error("/samples has uneven columns");
  for (const double sample : seconds) {
    if (std::isfinite(sample) && sample >= 0) continue;
    throw std::runtime_error(fmt::format("/samples has {}, which is not a time", sample));
  }
  for (std::size_t begin = 0, end = 0; begin < cases.size(); begin = end) {
    while (end < cases.size() && cases[end] == cases[begin]) ++end;
    std::vector<double>& samples = case_at(results, cases[begin]).samples;
    samples.insert(samples.end(), seconds.data() + begin, seconds.data() + end);
  }
}

void read_ranks(hid_t file, std::vector<Result>& results) {
  const hdf5::Handle table = hdf5::open_group(file, unlinked(file, "ranks"));
  const std::vector<std::int64_t> cases = hdf5::read_integers(table, unlinked(table, "case"));
  const LoadedColumns figures(table, rank_figures(), hdf5::read_numbers, cases.size());
  for (std::size_t row = 0; row < cases.size(); ++row) {
    figures.fill(case_at(results, cases[row]).ranks.emplace_back(), row);
  }
}

std::int64_t integer_field(const support::Record& record, std::string_view name) {
  for (const support::Field& field : record) {
    const auto* value = std::get_if<std::int64_t>(&field.value);
    if (field.name == name && value != nullptr && *value >= 0) return *value;
  }
  throw std::runtime_error(fmt::format("the attribute '{}' is missing or not a count", name));
}

RunPart read_open_file(hid_t file, std::size_t held_cases) {
  // Other programs' attributes seldom have checksums, and damage to them can crash HDF5.
  if (!hdf5::has_member(file, "cases") || !hdf5::has_checked_text(file, "format", kResultFormat)) {
    throw UnsupportedFile("is an HDF5 file but holds no prismfft results");
  }
  const support::Record root = hdf5::read_attributes(file);
  const std::int64_t version = integer_field(root, "version");
  if (version < 1 || version > kResultFormatVersion) {
    throw UnsupportedFile(
        fmt::format("has result format version {}, and this prismfft reads 1 to {}; use the "
                    "release that wrote it",
                    version, kResultFormatVersion));
  }
  RunPart part;
  part.first_case = static_cast<std::size_t>(integer_field(root, "first_case"));
  part.run.info = {
      .sweep_name = field_text(root, "sweep_name"),
      .sweep_text = field_text(root, "sweep_text"),
      .platform = hdf5::read_attributes(hdf5::open_group(file, unlinked(file, "platform"))),
      .build = hdf5::read_attributes(hdf5::open_group(file, unlinked(file, "build"))),
      .id = field_text(root, "id"),
      .series = field_text(root, "series"),
      .started = field_text(root, "started"),
      .complete = integer_field(root, "complete") != 0};
  part.run.results = read_cases(file, version, held_cases);
  read_samples(file, part.run.results);
  read_ranks(file, part.run.results);
  return part;
}

}  // namespace

RunPart read_run_part(const std::filesystem::path& file, std::size_t held_cases) {
  const hdf5::File opened(file, hdf5::File::Access::read);
  try {
    RunPart part = read_open_file(opened, held_cases);
    part.run.file = file;
    return part;
  } catch (const UnsupportedFile& error) {
    throw std::runtime_error(fmt::format("'{}' {}", file.string(), error.what()));
  } catch (const std::length_error& error) {
    throw std::runtime_error(fmt::format("'{}' is not read: {}", file.string(), error.what()));
  } catch (const std::bad_alloc&) {
    throw std::runtime_error(fmt::format("'{}' is not read: out of memory", file.string()));
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(fmt::format("'{}' is damaged: {}", file.string(), error.what()));
  }
}

}  // namespace prismfft::harness
