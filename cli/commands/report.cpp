#include "harness/report/report.hpp"

#include <fmt/core.h>

#include "cli/stored_results.hpp"
#include "support/escape.hpp"
#include "support/output_file.hpp"

namespace prismfft::cli {
namespace {

int run_report(const Arguments& arguments, const parallel::Launch&) {
  const std::string& out = arguments.text("out");
  protect_results(arguments, arguments.operands());
  const harness::LoadedRuns loaded = load_results(arguments.operands());
  support::write_whole_file(out, harness::report_page(loaded.runs));
  fmt::print(stderr, "Wrote {}\n", support::escape_terminal(out));
  return loaded.problems.empty() ? 0 : 1;
}

}  // namespace

Command report_command() {
  return {.name = "report",
          .summary = "Plot stored results in one HTML file that works offline",
          .operands = "RESULTS...",
          .options = {output_option("out", "FILE.html", "The page to write", "report.html")},
          .example = "prismfft report results --out report.html",
          .run = run_report};
}

}  // namespace prismfft::cli
