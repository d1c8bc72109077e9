// The result file's layout, which docs/results-format.md describes. A figure may be added within a
// version; any other change needs a new one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "harness/store/run.hpp"

namespace prismfft::harness {

inline constexpr std::string_view kResultFormat = "prismfft-results";
inline constexpr std::int64_t kResultFormatVersion = 2;

/// One file: a run's results from number `first_case` on.
struct RunPart {
  Run run;
  std::size_t first_case = 0;
};

/// The bytes of a result file.
std::string encode_run(const RunInfo& info, std::span<const Result> results,
                       std::size_t first_case);

/// Throws std::runtime_error, naming the file, if it is damaged, foreign or of a later version, or
/// if its cases do not fit in memory beside the `held_cases` that were read before.
RunPart read_run_part(const std::filesystem::path& file, std::size_t held_cases);

/// Where part number `part` of the run in `first_file` goes; part 0 is that file.
std::filesystem::path part_path(const std::filesystem::path& first_file, std::size_t part);

/// A column that says which case a row is or how it ended, as text or as an integer.
template <typename Cell>
struct CaseColumn {
  const char* name;
  const char* description;
  Cell (*get)(const Result&);
  void (*set)(Result&, const Cell&);  ///< null if the column follows from others
  std::int64_t since_version = 1;
};

std::span<const CaseColumn<std::string>> text_columns();
std::span<const CaseColumn<std::int64_t>> integer_columns();

}  // namespace prismfft::harness
