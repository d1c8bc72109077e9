// Points as a CSV with the columns time and frequency, and level if it is known.
#pragma once

#include <string>
#include <vector>

#include "prismfft/formants.hpp"

namespace prismfft::formants {

/// A file without a header has its columns in that order. Throws std::runtime_error.
std::vector<Point> read_points(const std::string& path);

}  // namespace prismfft::formants
