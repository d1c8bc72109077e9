#include "cli/batch_options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <stdexcept>
#include <utility>

#include "cli/output.hpp"
#include "io/records/hdf5_records.hpp"
#include "io/records/record_writer.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/launch.hpp"
#include "parallel/runtime/survey.hpp"
#include "support/output_file.hpp"

namespace prismfft::cli {
namespace {

constexpr int kMostBatchThreads = 1024;

bool wants_hdf5(const Arguments& arguments) {
  const std::string name = format_name(arguments);
  return name == "hdf5" || name == "h5";
}

// Empty if the output is a stream, which cannot have a journal.
std::string batch_journal_path(const Arguments& arguments, const BatchExtras& extras) {
  if (arguments.has("out") && !support::is_stream(arguments.text("out"))) {
    std::string journal = arguments.text("out") + ".resume";
    const auto place = [](const std::string& path) {
      return std::filesystem::weakly_canonical(std::filesystem::absolute(path));
    };
    for (const std::string& output : extras.outputs) {
      if (support::is_stream(output) || place(output) != place(journal)) continue;
      throw std::invalid_argument(output + " is the journal of --out; choose another name");
    }
    return journal;
  }
  if (wants_hdf5(arguments)) throw std::invalid_argument("HDF5 needs --out FILE");
  if (arguments.has("resume")) {
    throw std::invalid_argument("--resume needs the --out FILE of the run to be resumed");
  }
  return "";
}

void print_batch_records(const Arguments& arguments, const std::string& analysis,
                         const io::RecordSource& records, const std::vector<std::string>& columns) {
  if (wants_hdf5(arguments)) {
    io::write_hdf5_records(arguments.text("out"), analysis, records, columns);
  } else {
    print_records(arguments, records, columns);
  }
}

void print_batch(const Arguments& arguments, const batch::BatchJob& job,
                 const batch::BatchResults& results, const BatchExtras& extras) {
  if (extras.summarise) {
    const auto summary = extras.summarise(results);
    print_batch_records(arguments, job.name,
                        [&](const auto& visit) { std::ranges::for_each(summary, visit); }, {});
  } else {
    std::vector<std::string> columns = job.fields;
    columns.insert(columns.begin(), "file");
    const auto shown_records = [&](const io::RecordVisitor& visit) {
      results.for_each([&](support::Record record) {
        std::erase_if(record, [](const auto& field) { return field.name.starts_with('_'); });
        visit(record);
      });
    };
    print_batch_records(arguments, job.name, shown_records, columns);
  }
  if (extras.after) extras.after(results);
}

}  // namespace

std::vector<Option> with_spreading_options(std::vector<Option> options) {
  std::vector<std::string> distributions;
  for (const auto each : all_of<Distribution>()) distributions.emplace_back(name_of(each));
  options.push_back({"threads", "K", "Files that each rank analyses at once", "1"});
  options.push_back(
      {"distribution", "D", "How files are spread over ranks", "dynamic", distributions});
  return options;
}

std::vector<Option> with_batch_options(std::vector<Option> options) {
  options = with_spreading_options(std::move(options));
  options.push_back({"resume", "", "Keep what an earlier run with this --out has finished"});
  options.push_back({"format",
                     "FORMAT",
                     "How to print; a table unless --out ends in .csv, .json or .h5",
                     "",
                     {"table", "csv", "json", "hdf5"}});
  options.push_back(output_option("out", "FILE", "Write here instead of to standard output"));
  return options;
}

batch::BatchOptions spreading_options(const Arguments& arguments, const parallel::Launch& launch,
                                      BatchProgressPrinter& printer) {
  batch::BatchOptions options{
      .threads = static_cast<int>(arguments.integer("threads", 1, kMostBatchThreads)),
      .distribution = from_name<Distribution>(arguments.text("distribution")),
      .on_progress = [&printer](const auto& progress) { printer.update(progress); },
      .on_warning = [&printer](const auto& warning) { printer.warn(warning); }};
  if (parallel::first_rank_where(launch.comm(), options.threads > 1) < launch.ranks()) {
    const std::string warning = parallel::survey(launch.comm()).binding_warning(options.threads);
    if (launch.rank() == 0 && !warning.empty()) printer.warn(warning);
  }
  return options;
}

int run_batch_command(const Arguments& arguments, const parallel::Launch& launch,
                      const batch::BatchJob& job, const BatchExtras& extras) {
  BatchProgressPrinter printer(job.name);
  batch::BatchOptions options = spreading_options(arguments, launch, printer);
  options.resume = arguments.has("resume");
  options.outputs = extras.outputs;
  options.made = extras.made;
  if (arguments.has("out")) options.outputs.push_back(arguments.text("out"));
  parallel::agree(launch.comm(), [&] {
    if (launch.rank() == 0) options.journal = batch_journal_path(arguments, extras);
  });

  // Another version may analyse differently, so its results are not resumed.
  batch::BatchJob versioned = job;
  versioned.settings += " prismfft " PRISMFFT_VERSION;
  const auto results = batch::run_batch(launch.comm(), versioned, arguments.operands(), options);
  // mpirun ends the job when one rank exits with a failure, so none leaves before the output is
  // whole.
  parallel::agree(launch.comm(), [&] {
    if (launch.rank() == 0) print_batch(arguments, job, results, extras);
  });
  return results.totals().failed > 0 ? 1 : 0;
}

}  // namespace prismfft::cli
