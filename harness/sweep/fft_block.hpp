// The keys of a sweep that say which transforms to run, and by whose code.
#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "harness/sweep/setting.hpp"
#include "harness/sweep/sweep.hpp"

namespace prismfft::harness {

/// The document's [[library]] tables, with their paths resolved against `folder`.
std::vector<Library> read_libraries(const Setting& document, const std::filesystem::path& folder);

void read_fft_block(const Setting& table, std::span<const Library> libraries, Block& block);

}  // namespace prismfft::harness
