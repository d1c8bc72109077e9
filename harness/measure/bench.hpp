// Measures a sweep into a results folder.
#pragma once

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "harness/build_facts/build_facts.hpp"
#include "harness/measure/candidate.hpp"
#include "harness/store/run.hpp"
#include "support/record.hpp"

namespace prismfft::harness {

struct BenchProgress {
  std::size_t done = 0;
  std::size_t cases = 0;
  double elapsed_seconds = 0;
  double seconds_left = 0;
  std::string now{};  ///< what is being measured, such as "1024 complex128"
};

/// Only rank 0's is used, except for `peers`.
struct BenchRequest {
  std::filesystem::path sweep{};
  std::filesystem::path folder{};
  std::string blocks{};  ///< comma-separated names; empty is all
  bool resume = false;
  bool dry_run = false;
  BuildFacts build{};
  std::vector<Peer> peers{};
  std::function<void(const std::string&)> on_warning = [](const std::string&) {};
  /// Told of each result file that resuming cannot read.
  std::function<void(const std::string&)> on_bad_file = [](const std::string&) {};
  std::function<void(const BenchProgress&)> on_progress = [](const BenchProgress&) {};
};

/// Empty on every rank but 0.
struct BenchOutcome {
  /// Every case of the sweep, with those taken from a resumed run. It has no file if none was new.
  Run run{};
  std::size_t resumed = 0;
  std::size_t faults = 0;  ///< wrong and failed cases

  /// For a dry run, in place of the above.
  std::vector<support::Record> agenda{};
  std::size_t planned = 0;
  double forecast_seconds = 0;
};

/// Collective, and an error is thrown on every rank. MPI_COMM_NULL runs without MPI.
BenchOutcome run_bench(MPI_Comm comm, const BenchRequest& request);

}  // namespace prismfft::harness
