#include "harness/measure/bench.hpp"

#include <algorithm>

#include "cli/arguments.hpp"
#include "cli/stored_results.hpp"
#include "cli/sweep_console.hpp"
#include "harness/peers/peers.hpp"
#include "harness/store/show.hpp"
#include "io/records/record_writer.hpp"
#include "parallel/runtime/launch.hpp"

namespace prismfft::cli {
namespace {

// --out names the results folder here, so the records always go to standard output.
void print_bench_records(const std::string& format, const io::RecordSource& records) {
  io::write_records(records, io::record_format_named(format), {}, io::write_standard_output);
}

int run_bench_command(const Arguments& arguments, const parallel::Launch& launch) {
  SweepConsole console(launch.rank() == 0);
  bool met_bad_file = false;
  const harness::BenchRequest request{
      .sweep = arguments.operands().front(),
      .folder = arguments.text("out"),
      .blocks = arguments.has("blocks") ? arguments.text("blocks") : "",
      .resume = arguments.has("resume"),
      .dry_run = arguments.has("dry-run"),
      .build = harness::build_facts(),
      .peers = harness::built_in_peers(),
      .on_warning = [&](const std::string& warning) { console.warn(warning); },
      .on_bad_file =
          [&](const std::string& message) {
            print_fault(message);
            met_bad_file = true;
          },
      .on_progress = [&](const harness::BenchProgress& progress) { console.show(progress); }};
  const harness::BenchOutcome outcome = harness::run_bench(launch.comm(), request);
  if (launch.rank() != 0) return 0;

  const std::string& format = arguments.text("format");
  console.clear_line();
  if (request.dry_run) {
    print_bench_records(format, [&](const io::RecordVisitor& visit) {
      std::ranges::for_each(outcome.agenda, visit);
    });
    console.sum_up_dry_run(outcome);
  } else {
    print_bench_records(format,
                        harness::show_records({&outcome.run, 1}, {.brief = format == "table"}));
    console.sum_up(outcome);
  }
  return outcome.faults == 0 && !met_bad_file ? 0 : 1;
}

}  // namespace

Command bench_command() {
  return {.name = "bench",
          .summary = "Measure the cases of a sweep file, and store the results",
          .operands = "SWEEP.toml",
          .options =
              {{"out", "DIR", "The folder that gets the result file", "results"},
               {"resume", "", "Measure only what the last run of this sweep in DIR left undone"},
               {"dry-run", "", "List the cases and estimate their time"},
               {"blocks", "NAMES", "Run only these blocks of the sweep, separated by commas"},
               {"format", "FORMAT", "How to print the cases", "table", {"table", "csv", "json"}}},
          .example = "mpirun -n 2 --bind-to none prismfft bench configs/quick.toml",
          .run = run_bench_command,
          .uses_all_ranks = true};
}

}  // namespace prismfft::cli
