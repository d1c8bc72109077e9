// Loads result files and folders of them.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "harness/store/run.hpp"

namespace prismfft::harness {

struct LoadedRuns {
  std::vector<Run> runs;  ///< oldest first, each once, with its parts joined
  /// One message for each path that is missing, damaged or no result file, naming it.
  std::vector<std::string> problems;
};

/// A folder stands for the .h5 files in it. One bad file does not keep the others from loading.
/// Of a case that a resumed launch ran again, only the later result is kept.
LoadedRuns load_runs(std::span<const std::filesystem::path> paths);

/// As load_runs(), but throws std::runtime_error with the problems if nothing could be loaded.
LoadedRuns require_runs(std::span<const std::string> paths);

struct StoredResult {
  const Run* run;
  const Result* result;
};

/// Each case once, in the order of first appearance, with its latest result. Being skipped later
/// does not hide an earlier one. With `by_platform`, each platform keeps its own.
std::vector<StoredResult> latest_results(std::span<const Run> runs, bool by_platform);

/// Throws std::invalid_argument if `output` is HDF5, is named like a result file, or is linked to
/// from a folder among `paths`.
void refuse_replacing_results(std::span<const std::string> paths,
                              const std::filesystem::path& output);

}  // namespace prismfft::harness
