// Stored results as records, with the figures that are derived from them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "harness/store/run.hpp"
#include "io/records/record_writer.hpp"

namespace prismfft::harness {

struct ShowOptions {
  /// For a terminal: the main fields, and of the others only those that tell these cases apart.
  bool brief = false;
  std::string baseline = "sequential";  ///< see Baselines
  /// If given, just these fields. An unknown one throws std::invalid_argument.
  std::vector<std::string> fields{};
};

/// One record for each case, made as it is asked for. The runs must outlive the source.
io::RecordSource show_records(std::span<const Run> runs, const ShowOptions& options);

/// One record for each run: its platform, its build and how many cases it holds.
std::vector<support::Record> run_records(std::span<const Run> runs);

/// The fields that say which case this is.
support::Record case_record(const Case& measured);

/// Rounds to four digits, and drops each field, except those named in `kept`, that is absent or has
/// its usual value in every record. The records all have the same fields.
void shorten_for_table(std::vector<support::Record>& records,
                       std::span<const std::string_view> kept);

/// Absent if empty.
support::Value text_value(std::string_view text);
support::Value real_value(Figure figure);
/// A whole figure as an integer, so that a count is never printed rounded.
support::Value figure_value(Figure figure);

}  // namespace prismfft::harness
