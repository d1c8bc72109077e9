#pragma once

#include <string>

#include "batch/engine/runner.hpp"

namespace prismfft::batch {

/// Writes one HTML file that needs no other, from a batch with ScenicSettings::figures.
void write_scenic_gallery(const std::string& path, const BatchResults& results);

}  // namespace prismfft::batch
