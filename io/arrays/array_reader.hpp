// Arrays in files. Any stretch of one can be read by itself, so a rank need only hold its own part.
// A fault in a file throws std::runtime_error, and a missing or wrong choice of column or dataset
// std::invalid_argument. Both name the file.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "io/arrays/array_info.hpp"

namespace prismfft::io {

class ArrayReader {
 public:
  virtual ~ArrayReader() = default;
  const ArrayInfo& info() const { return info_; }
  /// Guesses about the file that the user should know of.
  const std::vector<std::string>& remarks() const { return remarks_; }
  /// Other files in which the values lie.
  virtual std::vector<std::filesystem::path> linked_files() const { return {}; }
  /// Reads `count` values from the flat index `first` on. The info must have no fault().
  virtual void read(std::size_t first, std::size_t count, Scalars into) = 0;

 protected:
  ArrayInfo info_;
  std::vector<std::string> remarks_;
};

using ArrayReaderPtr = std::unique_ptr<ArrayReader>;

ArrayReaderPtr open_npy(const std::filesystem::path& path);
ArrayReaderPtr open_npz(const std::filesystem::path& path, const std::string& array);
ArrayReaderPtr open_hdf5_array(const std::filesystem::path& path, const std::string& dataset);

struct CsvChoice {
  std::string column{};  ///< a name, or a number from 1
  std::size_t skipped_lines = 0;
};

/// About `piece_bytes` of the text are held at a time.
ArrayReaderPtr open_csv_array(const std::filesystem::path& path, const CsvChoice& choice,
                              std::size_t piece_bytes = std::size_t{1} << 20);

/// For an array that Fortran or MATLAB stored.
ArrayReaderPtr with_axes_reversed(ArrayReaderPtr stored);

}  // namespace prismfft::io
