#include <functional>
#include <limits>

#include "harness/store/layout.hpp"
#include "io/hdf5/hdf5.hpp"

namespace prismfft::harness {
namespace {

template <typename Cell>
void put_column(hid_t table, const char* name, const char* description,
                const std::vector<Cell>& cells) {
  const hdf5::Handle column = hdf5::write_column(table, name, std::span<const Cell>(cells));
  hdf5::write_checked_attribute(column, "description", std::string(description));
}

template <typename Row, typename GetFigure>
void put_figures(hid_t table, const char* name, const char* description, std::span<const Row> rows,
                 GetFigure get) {
  std::vector<double> cells;
  cells.reserve(rows.size());
  for (const Row& row : rows) {
    cells.push_back(std::invoke(get, row).value_or(std::numeric_limits<double>::quiet_NaN()));
  }
  put_column(table, name, description, cells);
}

template <typename Cell>
void put_case_columns(hid_t table, std::span<const CaseColumn<Cell>> columns,
                      std::span<const Result> results) {
  std::vector<Cell> cells(results.size());
  for (const CaseColumn<Cell>& column : columns) {
    for (std::size_t row = 0; row < results.size(); ++row) cells[row] = column.get(results[row]);
    put_column(table, column.name, column.description, cells);
  }
}

void put_cases(hid_t file, std::span<const Result> results) {
  const hdf5::Handle table = hdf5::create_group(file, "cases");
  put_case_columns(table, text_columns(), results);
  put_case_columns(table, integer_columns(), results);
  for (const FigureColumn<Result>& column : result_figures()) {
    put_figures(table, column.name, column.description, results, column.member);
  }
  put_figures(table, "gflops", "counted operations a second / 1e9", results, achieved_gflops);
  put_figures(table, "nominal_gflops", "5 N log2 N a second / 1e9; half that for real input",
              results, nominal_gflops);
}

void put_samples(hid_t file, std::span<const Result> results) {
  std::vector<std::int64_t> cases;
  std::vector<double> seconds;
  for (std::size_t row = 0; row < results.size(); ++row) {
    seconds.insert(seconds.end(), results[row].samples.begin(), results[row].samples.end());
    cases.resize(seconds.size(), static_cast<std::int64_t>(row));
  }
  const hdf5::Handle table = hdf5::create_group(file, "samples");
  put_column(table, "case", "the row in /cases", cases);
  put_column(table, "seconds", "time of one call on the slowest rank, in the order taken", seconds);
}

void put_ranks(hid_t file, std::span<const Result> results) {
  std::vector<std::int64_t> cases;
  std::vector<std::int64_t> ranks;
  std::vector<RankFigures> figures;
  for (std::size_t row = 0; row < results.size(); ++row) {
    for (std::size_t rank = 0; rank < results[row].ranks.size(); ++rank) {
      cases.push_back(static_cast<std::int64_t>(row));
      ranks.push_back(static_cast<std::int64_t>(rank));
      figures.push_back(results[row].ranks[rank]);
    }
  }
  const hdf5::Handle table = hdf5::create_group(file, "ranks");
  put_column(table, "case", "the row in /cases", cases);
  put_column(table, "rank", "the rank, from 0", ranks);
  for (const FigureColumn<RankFigures>& column : rank_figures()) {
    put_figures<RankFigures>(table, column.name, column.description, figures, column.member);
  }
}

void put_attributes(hid_t object, const support::Record& record) {
  for (const auto& [name, value] : record) hdf5::write_checked_attribute(object, name, value);
}

}  // namespace

std::string encode_run(const RunInfo& info, std::span<const Result> results,
                       std::size_t first_case) {
  const hdf5::File file;
  put_attributes(file, {{"format", std::string(kResultFormat)},
                        {"version", kResultFormatVersion},
                        {"description", std::string("/cases, /samples and /ranks are tables with "
                                                    "one dataset a column. NaN means absent.")},
                        {"id", info.id},
                        {"series", info.series},
                        {"started", info.started},
                        {"complete", info.complete},
                        {"first_case", static_cast<std::int64_t>(first_case)},
                        {"sweep_name", info.sweep_name},
                        {"sweep_text", info.sweep_text}});
  put_attributes(hdf5::create_group(file, "platform"), info.platform);
  put_attributes(hdf5::create_group(file, "build"), info.build);
  put_cases(file, results);
  put_samples(file, results);
  put_ranks(file, results);
  return file.image();
}

}  // namespace prismfft::harness
