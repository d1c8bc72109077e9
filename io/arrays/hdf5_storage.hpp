// HDF5 reads values that are not there as zeros, without complaint, so they are looked for here.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/hdf5/hdf5.hpp"

namespace prismfft::io {

struct Hdf5Storage {
  /// The file that holds the dataset, which a link may have led to, and those that it draws on.
  std::vector<std::filesystem::path> files;
  std::string remark{};  ///< if a part was never written
};

/// Throws std::runtime_error if the dataset was never written, or a source of it is missing.
Hdf5Storage checked_storage(hid_t dataset);

}  // namespace prismfft::io
