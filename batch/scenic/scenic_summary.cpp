#include "batch/scenic/scenic_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <stdexcept>
#include <utility>

#include "analysis/scenic/measure.hpp"
#include "analysis/scenic/statistics.hpp"
#include "batch/scenic/cells.hpp"
#include "batch/scenic/scenic_job.hpp"
#include "support/text.hpp"

namespace prismfft::batch {
namespace {

constexpr std::array kSummarisedFields{"score",          "predicted_rating", "rating",
                                       "mean_r",         "mean_g",           "mean_b",
                                       "long_lines_pct", "short_lines_pct"};

// The number sorts the seasons through the year, and the unknown last.
using SummaryLabel = std::pair<std::ptrdiff_t, std::string>;
using SummaryColumns = std::array<std::vector<double>, kSummarisedFields.size()>;

SummaryLabel summary_label(const std::string& value) {
  constexpr std::array<std::string_view, 4> kYear{"spring", "summer", "fall", "winter"};
  return {std::ranges::find(kYear, value) - kYear.begin() + (value.empty() ? 1 : 0), value};
}

void add_summary_figures(const SummaryColumns& columns, support::Record& record) {
  const std::vector<double>& scores = columns[0];
  record.push_back({"images", std::ssize(scores)});
  for (std::size_t i = 0; i < columns.size(); ++i) {
    record.push_back({kSummarisedFields[i]});
    if (columns[i].empty()) continue;
    record.back().value = scenic::round_to_six_decimals(scenic::mean_of(columns[i]));
    if (i > 0) continue;
    record.push_back({"score_sd"});
    if (scores.size() > 1) {
      record.back().value = scenic::round_to_six_decimals(scenic::deviation_of(scores));
    }
  }
}

}  // namespace

std::vector<std::string> parse_summary_keys(const std::string& list) {
  auto keys = scenic::split_list(support::lower_case(list), ",");
  const auto is_valid = [&](const std::string& key) {
    return (key == "block" || key == "plot" || key == "season") &&
           std::ranges::count(keys, key) == 1;
  };
  if (keys.empty() || !std::ranges::all_of(keys, is_valid)) {
    throw std::invalid_argument(fmt::format(
        "cannot summarise by '{}'; choose from block, plot, season, or join some with commas",
        list));
  }
  return keys;
}

std::vector<support::Record> summarise_scenery(const BatchResults& results,
                                               const std::vector<std::string>& keys) {
  std::map<std::vector<SummaryLabel>, SummaryColumns> groups;
  results.for_each([&](const support::Record& record) {
    if (!scenic_number(record, "score")) return;
    std::vector<SummaryLabel> labels;
    labels.reserve(keys.size());
    for (const std::string& key : keys) labels.push_back(summary_label(scenic_text(record, key)));
    SummaryColumns& columns = groups[labels];
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (const auto value = scenic_number(record, kSummarisedFields[i]))
        columns[i].push_back(*value);
    }
  });

  std::vector<support::Record> summary;
  for (const auto& [labels, columns] : groups) {
    support::Record& record = summary.emplace_back();
    for (std::size_t i = 0; i < keys.size(); ++i) {
      record.push_back({keys[i]});
      if (!labels[i].second.empty()) record.back().value = labels[i].second;
    }
    add_summary_figures(columns, record);
  }
  return summary;
}

}  // namespace prismfft::batch
