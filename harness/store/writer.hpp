// Stores a run so that no finished case is ever lost. A result file is never changed in place: each
// save writes a whole new file, syncs it and renames it over the last. Every launch has files of
// its own, so jobs may share a folder with no locks.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "harness/store/run.hpp"

namespace prismfft::harness {

class ResultWriter {
 public:
  /// A long run goes on in a new file after this many cases, so that a save stays cheap.
  static constexpr std::size_t kCasesPerPart = 2000;

  /// Makes the folder and checks that it can be written. With `resume`, carries on from the latest
  /// run of this sweep on a matching platform, if there is one.
  ResultWriter(const std::filesystem::path& folder, RunInfo info, bool resume = false);

  /// What the run being resumed stored for this case, or null.
  const Result* earlier(const Case& measured) const;
  /// One message for each file that resuming could not read.
  const std::vector<std::string>& bad_files() const { return bad_files_; }
  /// Why a run of this sweep was not resumed.
  const std::vector<std::string>& warnings() const { return warnings_; }

  /// The results are on disk when this returns. If it throws, earlier ones still are.
  void add(std::span<const Result> results);
  void add(const Result& result) { add({&result, 1}); }

  /// Marks the run complete and joins its parts into one file. A run with no cases leaves none.
  void finish();

  /// This launch's file and results, without those of the run that it resumes.
  const Run& run() const { return run_; }

 private:
  void adopt_latest_series(const std::filesystem::path& folder);

  Run run_;
  std::vector<std::size_t> part_starts_{0};
  std::unordered_map<std::string, Result> earlier_;
  std::vector<std::string> bad_files_;
  std::vector<std::string> warnings_;
};

}  // namespace prismfft::harness
