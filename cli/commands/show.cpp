#include "harness/store/show.hpp"

#include <stdexcept>

#include "cli/output.hpp"
#include "cli/stored_results.hpp"

namespace prismfft::cli {
namespace {

int run_show(const Arguments& arguments, const parallel::Launch&) {
  if (arguments.has("runs") && arguments.has("fields")) {
    throw std::invalid_argument(
        "--fields chooses among the fields of cases; leave it or --runs out");
  }
  protect_results(arguments, arguments.operands());
  const harness::LoadedRuns loaded = load_results(arguments.operands());
  if (arguments.has("runs")) {
    print_records(arguments, harness::run_records(loaded.runs));
  } else {
    print_records(arguments, harness::show_records(loaded.runs,
                                                   {.brief = prints_table(arguments),
                                                    .baseline = arguments.text("baseline"),
                                                    .fields = listed_items(arguments, "fields")}));
  }
  return loaded.problems.empty() ? 0 : 1;
}

}  // namespace

Command show_command() {
  return {.name = "show",
          .summary = "List stored results, one record for each case",
          .operands = "RESULTS...",
          .options = with_output_options(
              {{"baseline", "NAME",
                "What speed-up is against, on one processor: sequential (the same algorithm), "
                "best (the fastest of ours), or an algorithm or peer",
                "sequential"},
               {"fields", "A,B,...", "Only these fields; without it, a table has the main ones"},
               {"runs", "", "One record for each run instead, with its platform and build"}}),
          .example = "prismfft show results --baseline fftw --fields algorithm,size,type,speedup",
          .run = run_show};
}

}  // namespace prismfft::cli
