// Results with known figures, and a folder to keep them in.
#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <string>
#include <vector>

#include "harness/store/reader.hpp"
#include "harness/store/writer.hpp"

namespace prismfft::harness {

/// Eleven samples, evenly within `spread` of `seconds` on either side.
inline Result made_up(const std::string& algorithm, std::size_t size, double seconds,
                      double spread = 0.01) {
  Result result{.what = {.algorithm = algorithm, .problem = {{size}}}};
  for (int step = -5; step <= 5; ++step) {
    result.samples.push_back(seconds * (1 + spread * step / 5));
  }
  summarise_samples(result);
  return result;
}

inline Result on_threads(Result result, int threads) {
  result.what.mode = Mode::openmp;
  result.what.threads = threads;
  return result;
}

inline Result on_ranks(Result result, Mode mode, int ranks, Distribution distribution) {
  result.what.mode = mode;
  result.what.ranks = ranks;
  result.what.distribution = distribution;
  return result;
}

class ResultFolder : public testing::Test {
 protected:
  ResultFolder() { std::filesystem::create_directories(folder); }
  ~ResultFolder() override { std::filesystem::remove_all(folder); }

  static RunInfo local_run() {
    static const support::Record platform = this_platform();
    return {.sweep_name = "made-up", .sweep_text = "[[fft]]\n", .platform = platform};
  }

  static RunInfo foreign_run() {
    RunInfo info = local_run();
    for (support::Field& field : info.platform) {
      if (field.name == "cpu") field.value = std::string("Abacus 9000");
    }
    return info;
  }

  std::filesystem::path store(const std::vector<Result>& results,
                              const RunInfo& info = local_run()) const {
    ResultWriter writer(folder, info);
    writer.add(results);
    writer.finish();
    return writer.run().file;
  }

  LoadedRuns load() const { return load_runs({&folder, 1}); }

  const std::filesystem::path folder =
      std::filesystem::path(testing::TempDir()) / ("prismfft-results-" + std::to_string(getpid()));
};

}  // namespace prismfft::harness
