// The input of a transform, as the user named it.
#pragma once

#include <filesystem>
#include <string>

#include "io/arrays/array_reader.hpp"
#include "io/audio/reader.hpp"

namespace prismfft::io {

struct ArraySource {
  std::filesystem::path path;
  std::string dataset{};  ///< of an HDF5 or .npz file that holds several
  CsvChoice csv{};
  audio::RawFormat raw{};
};

/// The content gives the format, or else the extension. The array's info has no fault(), and a read
/// throws std::runtime_error at a value that is not finite.
ArrayReaderPtr open_array(const ArraySource& source);

ArrayReaderPtr open_audio_array(const ArraySource& source);

}  // namespace prismfft::io
