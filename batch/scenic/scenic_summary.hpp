// Means of the scenic records over blocks, plots and seasons.
#pragma once

#include <string>
#include <vector>

#include "batch/engine/runner.hpp"

namespace prismfft::batch {

/// The keys in a list such as "block,season". Throws std::invalid_argument with the valid ones.
std::vector<std::string> parse_summary_keys(const std::string& list);

/// A record for each combination of the keys' values, with seasons in the order of the year.
/// Pictures that lack a key form a group of their own, and failed files count nowhere.
std::vector<support::Record> summarise_scenery(const BatchResults& results,
                                               const std::vector<std::string>& keys);

}  // namespace prismfft::batch
