#include "batch/scenic/cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "io/csv/csv_rows.hpp"
#include "io/names/unicode.hpp"
#include "support/text.hpp"

namespace prismfft::scenic {

std::vector<std::string> split_list(std::string_view text, std::string_view separators) {
  std::vector<std::string> pieces;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
    const std::string_view piece = support::trim_blanks(text.substr(start, end - start));
    if (!piece.empty()) pieces.emplace_back(piece);
    start = end + 1;
  }
  return pieces;
}

bool is_missing_cell(std::string_view cell) {
  const std::string word = support::lower_case(cell);
  return word.empty() || word == "na" || word == "n/a" || word == "#n/a" || word == "nan" ||
         word == "null" || word == "-";
}

std::string comparable_name(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\u00a0";
  std::string plain;
  while (!text.empty()) {
    const bool is_space = text.starts_with(kNoBreakSpace);
    plain += is_space ? ' ' : text.front();
    text.remove_prefix(is_space ? kNoBreakSpace.size() : 1);
  }
  return io::with_composed_accents(plain);
}

std::size_t Labels::number_of(std::string_view label) {
  std::string key = support::lower_case(comparable_name(support::trim_blanks(label)));
  if (key.ends_with('.')) key.pop_back();
  const auto [known, is_new] = numbers_.try_emplace(key, entries_.size());
  if (is_new) entries_.push_back({std::string(label)});
  ++entries_[known->second].uses;
  return known->second;
}

std::string Labels::listed() const {
  constexpr std::size_t kMostListed = 8;
  auto rarest = entries_;
  std::ranges::stable_sort(rarest, {}, &Entry::uses);
  std::string list;
  for (std::size_t i = 0; i < std::min(rarest.size(), kMostListed); ++i) {
    list += fmt::format("{}'{:.40}' ({})", i > 0 ? ", " : "", rarest[i].spelling, rarest[i].uses);
  }
  if (rarest.size() > kMostListed) list += fmt::format(" and {} more", rarest.size() - kMostListed);
  return list;
}

bool is_total_label(std::string_view cell) {
  constexpr std::array kLabels{"total", "totals", "grand_total", "subtotal",
                               "sum",   "mean",   "average",     "avg"};
  if (cell.ends_with(':')) cell.remove_suffix(1);
  return std::ranges::count(kLabels, io::csv_column_name(cell)) > 0;
}

void refuse_total_row(std::string_view cell, const std::string& place) {
  if (!is_total_label(cell)) return;
  if (cell.ends_with(':')) cell.remove_suffix(1);
  throw std::runtime_error(place + ": the row '" + std::string(cell) +
                           "' sums up the others, and is not a picture; remove it");
}

}  // namespace prismfft::scenic
