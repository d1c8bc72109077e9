// What the analysis commands share. They set Command::uses_all_ranks.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "batch/engine/runner.hpp"
#include "cli/arguments.hpp"
#include "cli/batch_progress.hpp"

namespace prismfft::cli {

/// `options` followed by --threads, --distribution, --resume, --format and --out.
std::vector<Option> with_batch_options(std::vector<Option> options);

/// Output beyond a batch's records. The functions are called on rank 0.
struct BatchExtras {
  /// The files that `after` writes, and the job's attachments. An input among them is refused
  /// before any work.
  std::vector<std::string> outputs{};
  std::vector<batch::MadeFiles> made{};
  /// Called once the records are printed.
  std::function<void(const batch::BatchResults&)> after{};
  /// Gives records to print in place of the batch's own.
  std::function<std::vector<support::Record>(const batch::BatchResults&)> summarise{};
};

/// Runs `job` on the operands with progress on standard error, prints the records, and returns the
/// exit status. Call it on every rank.
int run_batch_command(const Arguments& arguments, const parallel::Launch& launch,
                      const batch::BatchJob& job, const BatchExtras& extras = {});

// For a command that runs a batch but prints something else.

/// `options` followed by --threads and --distribution.
std::vector<Option> with_spreading_options(std::vector<Option> options);
/// Those two as they were given, with progress going to `printer`. Call it on every rank.
batch::BatchOptions spreading_options(const Arguments& arguments, const parallel::Launch& launch,
                                      BatchProgressPrinter& printer);

}  // namespace prismfft::cli
