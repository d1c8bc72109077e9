#include "batch/scenic/scenic_ratings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <stdexcept>
#include <utility>

#include "analysis/scenic/measure.hpp"
#include "analysis/scenic/statistics.hpp"
#include "batch/engine/listing.hpp"
#include "batch/scenic/cells.hpp"
#include "batch/scenic/scenic_job.hpp"
#include "io/csv/csv_layout.hpp"
#include "io/csv/csv_rows.hpp"
#include "io/image/reader.hpp"
#include "io/names/file_names.hpp"
#include "support/output_file.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace prismfft::batch {
namespace {

constexpr std::size_t kMostRatingsBytes = std::size_t{1} << 28;
constexpr std::size_t kMostFitFeatures = 200;

bool names_pictures(const std::string& path) {
  std::error_code ignored;
  const std::string extension = support::lower_case_extension(path);
  return std::filesystem::is_directory(path, ignored) ||
         std::ranges::count(image::image_extensions(), extension) > 0;
}

// The output of scenic-scale has its ratings under "sbe".
std::string rating_column_of(const std::string& text, const std::string& path) {
  const auto has_header_with = [&](const char* column) {
    try {
      io::find_csv_layout(text, path, {column});
      return true;
    } catch (const std::runtime_error&) {
      return false;
    }
  };
  return has_header_with("rating") || !has_header_with("sbe") ? "rating" : "sbe";
}

void check_picture_features(const std::vector<std::string>& features) {
  const auto known = scenic::measured_feature_names();
  for (const std::string& name : features) {
    if (std::ranges::count(known, name) == 0) {
      throw std::invalid_argument(
          fmt::format("unknown feature '{}'; choose from {}", name, fmt::join(known, ", ")));
    }
  }
}

}  // namespace

RatedPictures::RatedPictures(const std::vector<std::string>& paths, const std::string& features,
                             const std::string& group, const std::string& output,
                             std::function<void(const std::string&)> warn)
    : group_(io::csv_column_name(group)), warn_(std::move(warn)) {
  for (const std::string& name : scenic::split_list(features, ",")) {
    features_.push_back(io::csv_column_name(name));
  }
  if (paths.size() == 1 && !names_pictures(paths[0])) {
    read_table(paths[0], output);
  } else {
    pictures_ = paths;
  }
  const bool group_in_table = table_ && table_->find_column(group_);
  const bool group_in_pictures =
      !pictures_.empty() && (group_ == "block" || group_ == "plot" || group_ == "season");
  if (!group_.empty() && !group_in_table && !group_in_pictures) {
    throw std::invalid_argument(
        fmt::format("cannot group by '{}'; choose a column of the ratings, or the pictures' block, "
                    "plot or season",
                    group_));
  }
  if (pictures_.empty()) return;
  if (features_.empty()) features_ = scenic::model_feature_names();
  check_picture_features(features_);
}

void RatedPictures::read_table(const std::string& path, const std::string& output) {
  const std::string text = support::read_text_file(path, kMostRatingsBytes, warn_);
  const std::string rating_name = rating_column_of(text, path);
  const io::CsvTable& table = table_.emplace(io::CsvTable::parse(text, path, {rating_name}));
  if (table.rows() > kMostBatchFiles) {
    throw std::runtime_error(fmt::format("{}: {} rows are past the limit of {}; fit to a sample",
                                         path, table.rows(), kMostBatchFiles));
  }
  const std::size_t rating = table.column(rating_name);
  const auto file = table.find_column("file");
  io::NamedFiles named(std::filesystem::path(path).parent_path());
  std::size_t unrated = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    std::string key = fmt::format("{:09}", row);
    if (file) {
      key = named.find(table, row, *file);
      support::refuse_overwriting(key, output);
    }
    if (scenic::is_missing_cell(table.text(row, rating))) {
      ++unrated;
      continue;
    }
    scenic::refuse_total_row(table.text(row, file.value_or(0)), table.place(row));
    if (file && table.text(row, *file).empty()) {
      throw std::runtime_error(table.place(row) + ": the file is missing");
    }
    if (const auto group = group_.empty() ? std::nullopt : table.find_column(group_);
        group && table.text(row, *group).empty()) {
      throw std::runtime_error(
          fmt::format("{}: the {} is missing; give it in every row", table.place(row), group_));
    }
    rated_.try_emplace(key, Rated{row}).first->second.ratings.push_back(table.number(row, rating));
  }
  if (rated_.empty()) throw std::runtime_error(path + ": there are no ratings");
  if (unrated > 0) warn_(fmt::format("{}: rows left out for want of a rating: {}", path, unrated));

  const auto in_table = [&](const std::string& name) { return table_has(name); };
  const bool ready = features_.empty() ? table_has("green_share") && table_has("long_lines_pct")
                                       : std::ranges::all_of(features_, in_table);
  if (file && !ready) {
    for (const auto& picture : rated_) pictures_.push_back(picture.first);
    if (std::ranges::none_of(pictures_,
                             [](const auto& name) { return stamp_of(name).has_value(); })) {
      throw std::runtime_error(fmt::format(
          "{}: none of its pictures is found, such as {}; names are relative to the CSV file", path,
          pictures_[0]));
    }
    return;
  }
  if (features_.empty()) features_ = features_of_table();
  if (features_.empty() || features_.size() > kMostFitFeatures) {
    throw std::runtime_error(fmt::format(
        "{}: besides the rating it needs a column 'file', or 1 to {} columns of features", path,
        kMostFitFeatures));
  }
}

bool RatedPictures::table_has(const std::string& feature) const {
  const auto shares = scenic::colour_shares(0, 0, 0);
  return table_->find_column(feature) ||
         (std::ranges::count(shares, feature, &scenic::Feature::name) > 0 &&
          table_->find_column("mean_r") && table_->find_column("mean_g") &&
          table_->find_column("mean_b"));
}

std::vector<std::string> RatedPictures::features_of_table() const {
  auto names = scenic::model_feature_names();
  std::erase_if(names, [&](const std::string& name) { return !table_has(name); });
  if (!names.empty()) return names;
  const std::size_t row = rated_.begin()->second.first_row;
  for (std::size_t column = 0; column < table_->columns(); ++column) {
    const std::string& name = table_->header()[column];
    const bool is_label = name.empty() || name == "id" || name == "image" || name == group_;
    if (!is_label && name != "rating" && name != "sbe" && table_->try_number(row, column)) {
      names.push_back(name);
    }
  }
  if (!names.empty()) {
    warn_(fmt::format("fitting to the columns {}; scenic can apply only features that it measures",
                      fmt::join(names, ", ")));
  }
  return names;
}

double RatedPictures::table_value(std::size_t row, const std::string& feature) const {
  const auto number = [&](const std::string& name) {
    return table_->number(row, table_->column(name));
  };
  if (table_->find_column(feature) || !table_has(feature)) return number(feature);
  const auto shares = scenic::colour_shares(number("mean_r"), number("mean_g"), number("mean_b"));
  return std::ranges::find(shares, feature, &scenic::Feature::name)->value;
}

scenic::Dataset RatedPictures::dataset(const BatchResults& analysed) const {
  scenic::Dataset data{features_};
  scenic::Labels groups;
  const auto add = [&](const Rated& rated, const support::Record& record) {
    scenic::Sample sample{{}, scenic::mean_of(rated.ratings), data.samples.size()};
    for (const std::string& name : features_) {
      sample.values.push_back(record.empty() ? table_value(rated.first_row, name)
                                             : scenic_number(record, name).value_or(0));
    }
    if (!group_.empty()) {
      const auto column = table_ ? table_->find_column(group_) : std::nullopt;
      const std::string label(column ? table_->text(rated.first_row, *column)
                                     : scenic_text(record, group_));
      sample.group = groups.number_of(label);
    }
    data.samples.push_back(std::move(sample));
  };
  if (pictures_.empty()) {
    for (const auto& row : rated_) add(row.second, {});
  }
  std::size_t unrated = 0;
  analysed.for_each([&](const support::Record& record) {
    if (!scenic_number(record, "score")) return;
    const auto listed = rated_.find(scenic_text(record, "file"));
    const auto commented = scenic_number(record, "rating");
    if (listed != rated_.end()) {
      add(listed->second, record);
    } else if (commented && !table_) {
      add({0, {*commented}}, record);
    } else {
      ++unrated;
    }
  });
  if (unrated > 0) warn_(fmt::format("pictures left out for want of a rating: {}", unrated));
  if (!group_.empty()) warn_("the groups and their pictures are " + groups.listed());
  return data;
}

}  // namespace prismfft::batch
