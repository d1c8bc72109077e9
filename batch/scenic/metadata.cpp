#include "batch/scenic/metadata.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <vector>

#include "batch/scenic/cells.hpp"
#include "support/text.hpp"

namespace prismfft::scenic {
namespace {

constexpr std::string_view kDigits = "0123456789";

struct CommentPair {
  std::vector<std::string> key_words;  // in lower case
  std::string value;
};

bool is_comment_letter(char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0; }

// Where the key that ends at `end` begins, when a value stands before it on the line: after the
// last clear separator, or else at the words that follow the value.
std::size_t start_of_later_key(std::string_view line, std::size_t value_start, std::size_t end) {
  std::size_t start = end;
  while (start > value_start &&
         (is_comment_letter(line[start - 1]) || line[start - 1] == ' ' || line[start - 1] == '_')) {
    --start;
  }
  if (start > value_start) return start;
  const std::string_view words = line.substr(value_start, end - value_start);
  return value_start + (words.find_last_of(' ', words.find_last_not_of(' ')) + 1);
}

void add_comment_pairs(std::string_view line, std::vector<CommentPair>& pairs) {
  std::size_t value_start = 0;
  const auto close_value = [&](std::size_t end) {
    std::string_view value = support::trim_blanks(line.substr(value_start, end - value_start));
    if (value.ends_with(',')) value.remove_suffix(1);
    if (value.size() >= 2 && value.starts_with('"') && value.ends_with('"')) {
      value = value.substr(1, value.size() - 2);
    }
    if (value_start > 0) pairs.back().value = value;
  };
  for (std::size_t at = 1; at < line.size(); ++at) {
    // A colon after a digit is part of a time.
    const bool in_time = line[at] == ':' && kDigits.find(line[at - 1]) != std::string_view::npos;
    if ((line[at] != ':' && line[at] != '=') || in_time) continue;
    const std::size_t key_start = value_start == 0 ? 0 : start_of_later_key(line, value_start, at);
    close_value(key_start);
    pairs.push_back(
        {split_list(support::lower_case(line.substr(key_start, at - key_start)), " \t_-#().")});
    value_start = at + 1;
  }
  close_value(line.size());
}

// A number at the start of the text, as in "6.5", "6,5" or "90 degrees".
std::optional<double> leading_number(std::string text) {
  std::ranges::replace(text, ',', '.');
  double value = 0;
  const char* start = text.data() + (text.starts_with('+') ? 1 : 0);
  const auto parsed = std::from_chars(start, text.data() + text.size(), value);
  if (parsed.ec != std::errc() || !std::isfinite(value)) return {};
  return value;
}

// The value of the first of `names` that is a word of a key. A key such as "number of ratings" or
// "rating date" is about something else than its word says.
std::string comment_value(const std::vector<CommentPair>& pairs,
                          std::initializer_list<std::string_view> names,
                          std::initializer_list<std::string_view> unless = {}) {
  for (const bool whole_key : {true, false}) {
    for (const std::string_view name : names) {
      for (const auto& [words, value] : pairs) {
        if (!value.empty() && std::ranges::count(words, name) > 0 &&
            (!whole_key || words.size() == 1) &&
            std::ranges::find_first_of(words, unless) == words.end()) {
          return value;
        }
      }
    }
  }
  return {};
}

// "b01" from "B1", "block_01" or, where `bare` allows it, "1".
std::string numbered_label(std::string_view text, std::string_view word, int digits, bool bare) {
  const std::string lower = support::lower_case(text);
  const std::size_t first = lower.find_first_of(kDigits);
  if (first == std::string::npos || lower.size() - first > 6 ||
      lower.find_first_not_of(kDigits, first) != std::string::npos) {
    return {};
  }
  std::string_view prefix = std::string_view(lower).substr(0, first);
  if (prefix.ends_with('_') || prefix.ends_with('-') || prefix.ends_with(' '))
    prefix.remove_suffix(1);
  if (prefix != word && prefix != word.substr(0, 1) && !(bare && prefix.empty())) return {};
  return fmt::format("{}{:0{}}", word[0], std::stoi(lower.substr(first)), digits);
}

// Only the three folders nearest to the file count: one further up may be named "p3" by chance.
std::string place_label(const std::string& path, const std::vector<CommentPair>& pairs,
                        std::string_view word, int digits) {
  const auto parts = split_list(path, "/");
  for (std::size_t up = 2; up <= std::min<std::size_t>(parts.size(), 4); ++up) {
    std::string label = numbered_label(parts[parts.size() - up], word, digits, false);
    if (!label.empty()) return label;
  }
  const std::string value = comment_value(pairs, {word});
  const std::string label = numbered_label(value, word, digits, true);
  return label.empty() ? value : label;
}

std::string season_of_month(int month) {
  constexpr std::array kSeasons{"winter", "spring", "summer", "fall"};
  return month >= 1 && month <= 12 ? kSeasons[month % 12 / 3] : "";
}

std::string season_in_words(const std::string& lower) {
  constexpr std::array kMonths{"jan", "feb", "mar", "apr", "may", "jun",
                               "jul", "aug", "sep", "oct", "nov", "dec"};
  for (const std::string& word : split_list(lower, " ,./-0123456789")) {
    if (word == "autumn") return "fall";
    for (int month = 1; month <= 12; ++month) {
      if (word == season_of_month(month)) return word;
      if (word.starts_with(kMonths[month - 1])) return season_of_month(month);
    }
  }
  return {};
}

}  // namespace

std::string season_of(std::string_view date) {
  const std::string lower = support::lower_case(date);
  if (std::string named = season_in_words(lower); !named.empty()) return named;
  const auto fields = split_list(lower, " -/.:t");
  const auto field = [&](std::size_t i) {
    const bool valid = i < fields.size() && fields[i].size() <= 2 &&
                       fields[i].find_first_not_of(kDigits) == std::string::npos;
    return valid ? std::stoi(fields[i]) : 0;
  };
  if (fields.empty() || fields[0].find_first_not_of(kDigits) != std::string::npos) return {};
  if (fields[0].size() == 8) return season_of_month(std::stoi(fields[0].substr(4, 2)));
  if (fields[0].size() == 4 || field(0) > 31) return season_of_month(field(1));
  if (lower.find(':') < lower.find_first_of("-/.")) return {};  // a time of day
  std::string month_first = season_of_month(field(0));
  std::string day_first = season_of_month(field(1));
  if (month_first.empty()) return day_first;
  return day_first.empty() || day_first == month_first ? month_first : "";
}

Metadata describe(const std::string& path, const image::Photograph& photograph) {
  Metadata metadata;
  std::vector<CommentPair> pairs;
  for (const std::string& comment : photograph.comments) {
    if (!metadata.comments.empty()) metadata.comments += '\n';
    metadata.comments += support::trim_blanks(comment);
    for (const std::string& line : split_list(comment, "\r\n;|")) add_comment_pairs(line, pairs);
  }
  metadata.block = place_label(path, pairs, "block", 2);
  metadata.plot = place_label(path, pairs, "plot", 3);
  metadata.rating =
      leading_number(comment_value(pairs, {"rating", "sbe", "beauty"},
                                   {"date", "time", "session", "scale", "count", "sd", "n"}));
  metadata.angle = leading_number(comment_value(pairs, {"angle", "azimuth"}));
  metadata.date =
      comment_value(pairs, {"date", "taken", "datetime", "time"}, {"rating", "exposure"});
  if (metadata.date.empty()) metadata.date = photograph.exif_date;
  const std::string season = support::lower_case(comment_value(pairs, {"season"}));
  metadata.season = season_of(season.empty() ? metadata.date : season);
  if (metadata.season.empty()) metadata.season = season;
  return metadata;
}

}  // namespace prismfft::scenic
