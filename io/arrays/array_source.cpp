#include "io/arrays/array_source.hpp"

#include <stdexcept>

namespace prismfft::io {
namespace {

ArrayReaderPtr open_by_format(const ArraySource& source) {
  const std::string name = source.path.string();
  const ArrayFormat format = array_format_of(source.path);
  if (format == ArrayFormat::other && !audio::has_audio_extension(name)) {
    throw std::invalid_argument(
        name + ": the input's name must end in .npy, .h5, .csv or that of audio, such as .wav");
  }
  if (!source.dataset.empty() && format != ArrayFormat::hdf5) {
    throw std::invalid_argument("--dataset is for HDF5 input, which " + name + " is not");
  }
  if (!source.column.empty() && format != ArrayFormat::csv) {
    throw std::invalid_argument("--column is for CSV input, which " + name + " is not");
  }
  std::error_code error;
  const auto status = std::filesystem::status(source.path, error);
  if (error) throw std::runtime_error(name + ": " + error.message());
  if (!std::filesystem::is_regular_file(status)) {
    throw std::runtime_error(name + ": this is not a regular file");
  }
  switch (format) {
    case ArrayFormat::npy:
      return open_npy(source.path);
    case ArrayFormat::hdf5:
      return open_hdf5_array(source.path, source.dataset);
    case ArrayFormat::csv:
      return open_csv_array(source.path, source.column);
    default:
      return open_audio_array(source);
  }
}

}  // namespace

ArrayReaderPtr open_array(const ArraySource& source) {
  ArrayReaderPtr reader = open_by_format(source);
  if (const std::string fault = reader->info().fault(); !fault.empty()) {
    throw std::runtime_error(source.path.string() + ": " + fault);
  }
  return reader;
}

}  // namespace prismfft::io
