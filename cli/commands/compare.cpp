#include "harness/compare/compare.hpp"

#include <fmt/core.h>

#include "cli/output.hpp"
#include "cli/stored_results.hpp"
#include "support/escape.hpp"

namespace prismfft::cli {
namespace {

int run_compare(const Arguments& arguments, const parallel::Launch&) {
  harness::CompareOptions options{.brief = prints_table(arguments)};
  if (arguments.has("threshold")) options.threshold = arguments.number("threshold", 0, 1000) / 100;
  const std::span<const std::string> paths = arguments.operands();
  protect_results(arguments, paths);
  const harness::LoadedRuns older = load_results(paths.first(1));
  const harness::LoadedRuns newer = load_results(paths.last(1));
  const harness::Comparison comparison = harness::compare_runs(older.runs, newer.runs, options);
  print_records(arguments, comparison.records);
  for (const std::string& note : comparison.notes) {
    fmt::print(stderr, "{}\n", support::escape_terminal(note));
  }
  return older.problems.empty() && newer.problems.empty() ? 0 : 1;
}

}  // namespace

Command compare_command() {
  return {.name = "compare",
          .summary = "Tell what got faster or slower; ratio is the new time over the old",
          .operands = "OLD NEW",
          .options = with_output_options(
              {{"threshold", "PERCENT",
                "The least change that counts; by default, from how much the ratios scatter"}}),
          .example = "prismfft compare results-before results-after",
          .run = run_compare};
}

}  // namespace prismfft::cli
