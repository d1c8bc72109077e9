#include "batch/scenic/raw_ratings.hpp"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <map>
#include <optional>
#include <stdexcept>

#include "batch/scenic/cells.hpp"
#include "io/csv/csv.hpp"
#include "io/names/file_names.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace prismfft::scenic {
namespace {

constexpr int kLargestRating = 1000;
constexpr std::size_t kMostBaselineBytes = 1 << 24;

bool marks_baseline(const io::CsvTable& table, std::size_t row, std::size_t column) {
  const std::string word = support::lower_case(table.text(row, column));
  for (const char* yes : {"1", "yes", "y", "true", "x", "baseline"}) {
    if (word == yes) return true;
  }
  if (word == "0" || word == "no" || word == "n" || word == "false" || is_missing_cell(word)) {
    return false;
  }
  throw std::runtime_error(fmt::format("{}, column 'baseline': '{:.40}' is neither yes nor no",
                                       table.place(row), table.text(row, column)));
}

bool holds_a_number(const io::CsvTable& table, std::size_t column) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (table.try_number(row, column)) return true;
  }
  return false;
}

std::vector<std::size_t> columns_of_ratings(const io::CsvTable& table, const std::string& path,
                                            const support::Warn& warn) {
  if (const auto rating = table.find_column("rating")) return {*rating};
  constexpr std::array kLabels{"",       "file",  "session", "group", "baseline",
                               "id",     "block", "plot",    "angle", "date",
                               "season", "slide", "order",   "count", "median"};
  std::vector<std::size_t> columns;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < table.columns(); ++i) {
    const std::string& name = table.header()[i];
    const bool is_label = std::ranges::count(kLabels, name) > 0 || is_total_label(name);
    if (is_label || !holds_a_number(table, i)) continue;
    columns.push_back(i);
    names.push_back(name);
  }
  if (columns.size() < 2 || table.find_column("observer")) {
    throw std::runtime_error(
        fmt::format("{}: there is no column 'rating', nor one for each observer; it has {:.200}",
                    path, support::joined(table.header())));
  }
  warn("these columns are taken for observers: " + support::joined(names));
  return columns;
}

int whole_rating(const io::CsvTable& table, std::size_t row, std::size_t column,
                 RatingScale allowed) {
  const double value = table.number(row, column);
  if (value != std::round(value) || value < allowed.lowest || value > allowed.highest) {
    throw std::runtime_error(
        fmt::format("{}: the rating '{}' is not one observer's whole number from {} to {}",
                    table.place(row), table.text(row, column), allowed.lowest, allowed.highest));
  }
  return static_cast<int>(value);
}

void add_named_baseline(const std::string& names, RatingSheet& sheet, const support::Warn& warn) {
  std::set<std::string> slides;
  for (const RawRating& rating : sheet.ratings) slides.insert(rating.slide);
  std::error_code ignored;
  const bool is_list = !slides.contains(names) && std::filesystem::is_regular_file(names, ignored);
  for (const std::string& pattern :
       is_list ? split_list(support::read_text_file(names, kMostBaselineBytes, warn), "\n")
               : split_list(names, slides.contains(names) ? "" : ",")) {
    bool matched = false;
    const std::string wanted = comparable_name(pattern);
    for (const std::string& slide : slides) {
      const std::string name = comparable_name(slide);
      if (name != wanted && fnmatch(wanted.c_str(), name.c_str(), 0) != 0) continue;
      sheet.baseline.insert(slide);
      matched = true;
    }
    if (!matched) {
      throw std::invalid_argument(
          fmt::format("the baseline slide '{}' is not among those rated, which are named like '{}'",
                      pattern, *slides.begin()));
    }
  }
}

}  // namespace

RatingScale parse_rating_scale(const std::string& text) {
  RatingScale scale;
  const char* const end = text.data() + text.size();
  const auto first = std::from_chars(text.data(), end, scale.lowest);
  if (first.ec == std::errc() && first.ptr != end && (*first.ptr == '-' || *first.ptr == ':')) {
    const auto second = std::from_chars(first.ptr + 1, end, scale.highest);
    if (second.ec == std::errc() && second.ptr == end && scale.lowest < scale.highest &&
        scale.lowest >= -kLargestRating && scale.highest <= kLargestRating) {
      return scale;
    }
  }
  throw std::invalid_argument(
      fmt::format("the scale '{}' is not two rising whole numbers of at most {}, such as 1-10",
                  text, kLargestRating));
}

RatingSheet read_raw_ratings(const std::string& path, const std::string& scale,
                             const std::string& baseline, const support::Warn& warn) {
  RatingSheet sheet;
  sheet.scale =
      scale.empty() ? RatingScale{-kLargestRating, kLargestRating} : parse_rating_scale(scale);
  const auto table = io::CsvTable::read(path, {"file"}, warn);
  const std::size_t file = table.column("file");
  const auto session = table.find_column(table.find_column("session") ? "session" : "group");
  const auto marked = table.find_column("baseline");
  const auto columns = columns_of_ratings(table, path, warn);
  std::map<std::string, std::string> first_spellings;
  Labels sessions;
  std::optional<std::size_t> row_without_session;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    refuse_total_row(table.text(row, file), table.place(row));
    const std::string name = io::file_name_in_cell(table.text(row, file));
    const std::string& slide =
        first_spellings.try_emplace(comparable_name(name), name).first->second;
    if (slide.empty()) throw std::runtime_error(table.place(row) + ": the file is missing");
    if (marked && marks_baseline(table, row, *marked)) sheet.baseline.insert(slide);
    const std::string_view label = session ? table.text(row, *session) : "";
    for (const std::size_t column : columns) {
      if (is_missing_cell(table.text(row, column))) continue;
      if (label.empty() && !row_without_session) row_without_session = row;
      sheet.ratings.push_back({slide, sessions.first_spelling(sessions.number_of(label)),
                               whole_rating(table, row, column, sheet.scale)});
    }
  }
  // Merged cells leave a session's name in its first row alone, and the rest would be one session.
  const auto has_session = [](const RawRating& rating) { return !rating.session.empty(); };
  if (row_without_session && std::ranges::any_of(sheet.ratings, has_session)) {
    throw std::runtime_error(table.place(*row_without_session) +
                             ": the session is missing; give it in every row");
  }
  if (sheet.ratings.empty()) throw std::runtime_error(path + ": there are no ratings");
  if (session) warn("the sessions and their ratings are " + sessions.listed());
  if (scale.empty()) {
    const auto [lowest, highest] =
        std::ranges::minmax_element(sheet.ratings, {}, &RawRating::rating);
    sheet.scale = {lowest->rating, std::max(highest->rating, lowest->rating + 1)};
    warn(fmt::format("the scale is taken to be {}-{}; give --scale if it is not",
                     sheet.scale.lowest, sheet.scale.highest));
  }
  add_named_baseline(baseline, sheet, warn);
  return sheet;
}

}  // namespace prismfft::scenic
