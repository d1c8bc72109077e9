// The selector's answers as records, for the `select` command.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "prismfft/selector.hpp"
#include "support/record.hpp"

namespace prismfft::harness::selection {

struct ListingRequest {
  std::filesystem::path results;
  /// With none, all that was measured. They take the place of the one in `query`.
  std::vector<Problem> problems{};
  Query query{};
  std::optional<double> tuning_seconds{};  ///< for each problem
  bool explain = false;
  bool brief = false;  ///< for a terminal
};

struct Listing {
  std::vector<support::Record> records;
  std::vector<std::string> bad_files;
  std::vector<std::string> warnings;
  std::string summary;  ///< a line to follow the table; often empty
};

/// For one problem, the best arrangement of each algorithm, best first; for several, each one's
/// pick. With `explain`, every alternative.
Listing list_choices(const ListingRequest& request);

}  // namespace prismfft::harness::selection
