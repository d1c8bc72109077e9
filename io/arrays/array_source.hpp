// The input of a transform, as the user named it.
#pragma once

#include <filesystem>
#include <string>

#include "io/arrays/array_reader.hpp"
#include "io/audio/reader.hpp"

namespace prismfft::io {

struct ArraySource {
  std::filesystem::path path;
  std::string dataset{};  ///< of an HDF5 file that holds several
  std::string column{};   ///< of a CSV file that holds several: a name, or a number from 1
  audio::RawFormat raw{};
};

/// The format follows the extension. The array's info has no fault().
ArrayReaderPtr open_array(const ArraySource& source);

ArrayReaderPtr open_audio_array(const ArraySource& source);

}  // namespace prismfft::io
