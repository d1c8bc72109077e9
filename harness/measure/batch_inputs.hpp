// The files that a batch case reads.
#pragma once

#include <string>
#include <vector>

#include "batch/engine/listing.hpp"
#include "harness/sweep/trial.hpp"

namespace prismfft::harness {

/// Throws if there are none.
std::vector<batch::ListedFile> list_inputs(const Trial& trial);

/// Changes when a file comes, goes, or has another size or time. Empty if none can be listed.
std::string stamp_inputs(const Trial& trial);

}  // namespace prismfft::harness
