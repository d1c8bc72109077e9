// Small pieces of users' text: CSV cells, comments and lists.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace prismfft::scenic {

/// The trimmed pieces between any of `separators`, without the empty ones.
std::vector<std::string> split_list(std::string_view text, std::string_view separators);

/// Empty, or one of the ways to write that a value is missing, such as "NA".
bool is_missing_cell(std::string_view cell);

/// No-break spaces, and the two encodings of an accent, must not make two names of one.
std::string comparable_name(std::string_view text);

/// Numbers the labels that people type for sessions or groups. "North", "north" and "north." are
/// one label.
class Labels {
 public:
  /// From 0, in the order of first use.
  std::size_t number_of(std::string_view label);
  const std::string& first_spelling(std::size_t number) const { return entries_[number].spelling; }
  /// The labels with their counts of uses, rarest first, so that a misspelt one stands out.
  std::string listed() const;

 private:
  struct Entry {
    std::string spelling;
    std::size_t uses = 0;
  };

  std::map<std::string, std::size_t> numbers_;
  std::vector<Entry> entries_;
};

/// Such as "Total" or "Mean:".
bool is_total_label(std::string_view cell);

/// Throws, beginning with `place`, if the cell labels a spreadsheet's row of totals or means.
void refuse_total_row(std::string_view cell, const std::string& place);

}  // namespace prismfft::scenic
