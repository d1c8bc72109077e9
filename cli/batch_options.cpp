#include "cli/batch_options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <optional>
#include <set>
#include <stdexcept>
#include <utility>

#include "harness/batch/hdf5_records.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/launch.hpp"
#include "parallel/runtime/survey.hpp"
#include "support/output_file.hpp"
#include "support/record_writer.hpp"

namespace prismfft::cli {
namespace {

constexpr int kMostBatchThreads = 1024;
constexpr std::size_t kBatchWriteBytes = 1 << 16;

std::string batch_format(const Arguments& arguments) {
  if (arguments.has("format")) return arguments.text("format");
  if (!arguments.has("out")) return "table";
  const auto extension = std::filesystem::path(arguments.text("out")).extension();
  if (extension == ".h5" || extension == ".hdf5") return "hdf5";
  if (extension == ".json") return "json";
  return extension == ".csv" ? "csv" : "table";
}

void refuse_repeated_outputs(const std::vector<std::string>& outputs) {
  std::set<std::filesystem::path> seen;
  for (const std::string& output : outputs) {
    if (!output.empty() &&
        !seen.insert(std::filesystem::absolute(output).lexically_normal()).second) {
      throw std::invalid_argument(fmt::format("{} is named for two outputs", output));
    }
  }
}

// Checks --out before any work is spent, and returns the journal's path, if it can have one.
std::string batch_journal_path(const Arguments& arguments) {
  const std::string out = arguments.has("out") ? arguments.text("out") : "";
  std::error_code ignored;
  const auto status = std::filesystem::status(out, ignored);
  if (std::filesystem::is_directory(status)) {
    throw std::invalid_argument(fmt::format("--out needs a file, and {} is a folder", out));
  }
  if (!out.empty() && !std::filesystem::is_other(status) && !out.starts_with("/dev/std") &&
      !out.starts_with("/dev/fd/")) {
    const support::OutputFile trial(out);
    return out + ".resume";
  }
  if (batch_format(arguments) == "hdf5") throw std::invalid_argument("HDF5 needs --out FILE");
  if (arguments.has("resume")) {
    throw std::invalid_argument("--resume needs the --out FILE of the run to be resumed");
  }
  return "";
}

void print_batch_records(const Arguments& arguments, const std::string& analysis,
                         const support::RecordSource& records,
                         const std::vector<std::string>& columns) {
  const std::string name = batch_format(arguments);
  if (name == "hdf5") {
    return harness::write_hdf5_records(arguments.text("out"), analysis, records, columns);
  }

  std::optional<support::OutputFile> file;
  if (arguments.has("out")) file.emplace(arguments.text("out"));
  std::string pending;
  const auto flush = [&] {
    if (file) {
      file->write(pending);
    } else {
      support::write_standard_output(pending);
    }
    pending.clear();
  };
  support::write_records(records, support::record_format_named(name), columns,
                         [&](std::string_view text) {
                           pending += text;
                           if (pending.size() >= kBatchWriteBytes) flush();
                         });
  flush();
  if (file) file->commit();
}

void print_batch(const Arguments& arguments, const parallel::BatchJob& job,
                 const parallel::BatchResults& results, const BatchExtras& extras) {
  if (extras.summarise) {
    const auto summary = extras.summarise(results);
    print_batch_records(arguments, job.name,
                        [&](const auto& visit) { std::ranges::for_each(summary, visit); }, {});
  } else {
    std::vector<std::string> columns = job.fields;
    columns.insert(columns.begin(), "file");
    const auto shown_records = [&](const support::RecordVisitor& visit) {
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

parallel::BatchOptions spreading_options(const Arguments& arguments, const parallel::Launch& launch,
                                         BatchProgressPrinter& printer) {
  parallel::BatchOptions options{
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
                      const parallel::BatchJob& job, const BatchExtras& extras) {
  BatchProgressPrinter printer(job.name);
  parallel::BatchOptions options = spreading_options(arguments, launch, printer);
  options.resume = arguments.has("resume");
  options.outputs = extras.outputs;
  if (arguments.has("out")) options.outputs.push_back(arguments.text("out"));
  parallel::agree(launch.comm(), [&] {
    if (launch.rank() != 0) return;
    refuse_repeated_outputs(options.outputs);
    options.journal = batch_journal_path(arguments);
  });

  // Another version may analyse differently, so its results are not resumed.
  parallel::BatchJob versioned = job;
  versioned.settings += " prismfft " PRISMFFT_VERSION;
  const auto results = parallel::run_batch(launch.comm(), versioned, arguments.operands(), options);
  // mpirun ends the job when one rank exits with a failure, so none leaves before the output is
  // whole.
  parallel::agree(launch.comm(), [&] {
    if (launch.rank() == 0) print_batch(arguments, job, results, extras);
  });
  return results.totals().failed > 0 ? 1 : 0;
}

}  // namespace prismfft::cli
