#pragma once

#include <cstddef>
#include <filesystem>

#include "io/arrays/array_info.hpp"

namespace prismfft::io {

/// Makes an HDF5 file whose one dataset is contiguous and not yet written, and returns the offset
/// of its values. Ranks can then write their parts with no parallel HDF5.
std::size_t lay_out_hdf5_array(const std::filesystem::path& path, const ArrayInfo& info);

}  // namespace prismfft::io
