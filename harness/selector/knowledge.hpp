// All that a selector knows: the evidence in some result files, as it applies to this machine.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "harness/selector/evidence.hpp"
#include "prismfft/selector.hpp"

namespace prismfft::harness::selection {

struct Knowledge {
  /// The first source is the folder or file that the user named.
  explicit Knowledge(std::vector<std::filesystem::path> paths);

  std::vector<std::filesystem::path> sources;
  support::Record platform;
  int cores = 1;  ///< that this process may use
  std::unique_ptr<const Evidence> evidence;
  std::vector<std::string> bad_files;  ///< one message for each that could not be read
  std::vector<std::string> notes;      ///< why there are no results to go on
};

/// Tunes one problem and stores the results beside the others. Returns the sources to load now, or
/// none if the budget was too small to measure anything.
std::vector<std::filesystem::path> tune_and_store(const Knowledge& knowledge, const Query& query,
                                                  double budget_seconds);

}  // namespace prismfft::harness::selection
