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
  /// With none, every size and type that was measured. `query.size` is not used.
  std::vector<std::size_t> sizes{};
  Query query{};
  std::optional<double> tuning_seconds{};  ///< for each size
  bool explain = false;
  bool brief = false;  ///< for a terminal
};

struct Listing {
  std::vector<support::Record> records;
  std::vector<std::string> bad_files;
  std::vector<std::string> warnings;
  std::string summary;  ///< a line to follow the table; often empty
};

/// For one size, the best arrangement of each algorithm, best first; for several, each one's pick.
/// With `explain`, every alternative.
Listing list_choices(const ListingRequest& request);

}  // namespace prismfft::harness::selection
