#include "harness/measure/timer.hpp"

#include <benchmark/benchmark.h>

#include <exception>
#include <optional>
#include <stdexcept>

namespace prismfft::harness {
namespace {

class SampleReporter final : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    if (!runs.empty()) seconds = runs.front().real_accumulated_time;
  }

  std::optional<double> seconds;
};

}  // namespace

double time_calls(MPI_Comm comm, Candidate& candidate, std::int64_t calls) {
  std::exception_ptr failure;
  const auto sample = [&](benchmark::State& state) {
    try {
      if (comm != MPI_COMM_NULL) MPI_Barrier(comm);
      for ([[maybe_unused]] auto call : state) candidate.run();
    } catch (...) {
      failure = std::current_exception();
      state.SkipWithError("the call failed");
    }
  };
  // The count is fixed, since ranks that chose their own would make different numbers of
  // collective calls.
  benchmark::RegisterBenchmark("sample", sample)->Iterations(calls)->Repetitions(1)->UseRealTime();
  SampleReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter, ".");
  benchmark::ClearRegisteredBenchmarks();
  if (failure) std::rethrow_exception(failure);
  if (!reporter.seconds) {
    throw std::runtime_error("Google Benchmark timed nothing; unset its BENCHMARK_* variables");
  }
  return *reporter.seconds / static_cast<double>(calls);
}

}  // namespace prismfft::harness
