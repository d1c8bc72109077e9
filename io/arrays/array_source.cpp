#include "io/arrays/array_source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <new>
#include <stdexcept>
#include <utility>

#include "io/arrays/byte_file.hpp"
#include "support/text.hpp"

namespace prismfft::io {
namespace {

enum class InputFormat { npy, npz, hdf5, csv, audio };

/// The signature may follow a block of the writer's own, as it does in MATLAB's files.
bool has_hdf5_signature(ByteFile& file) {
  constexpr std::string_view kSignature = "\x89HDF\r\n\x1a\n";
  for (std::size_t at = 0; at + kSignature.size() <= file.size();
       at = std::max<std::size_t>(512, 2 * at)) {
    if (file.read(at, kSignature.size()) == kSignature) return true;
  }
  return false;
}

InputFormat input_format_of(const std::filesystem::path& path) {
  const std::string ending = support::lower_case_extension(path.string());
  // Samples without a header can begin with any bytes.
  if (ending == ".raw" || ending == ".pcm") return InputFormat::audio;
  const auto file = open_byte_file(path);
  const std::string start = file->read(0, std::min<std::size_t>(file->size(), 16));
  if (start.starts_with("\x93NUMPY")) return InputFormat::npy;
  if (start.starts_with("PK\x03\x04")) return InputFormat::npz;
  if (has_hdf5_signature(*file)) return InputFormat::hdf5;
  if (ending == ".mat" || start.starts_with("MATLAB 5.0 MAT")) {
    file->refuse(
        "only MATLAB's format 7.3 is read; write it with save(FILE, '-v7.3'), or in Python "
        "pass its array from scipy.io.loadmat to numpy.save");
  }
  if (start.starts_with("CDF\x01") || start.starts_with("CDF\x02") ||
      start.starts_with("CDF\x05")) {
    file->refuse("only netCDF-4 is read; convert it with nccopy -k nc4 OLD NEW");
  }
  const ArrayFormat named = array_format_of(path);
  if (named == ArrayFormat::npy) return InputFormat::npy;
  if (ending == ".npz") return InputFormat::npz;
  if (named == ArrayFormat::hdf5 || ending == ".nc") return InputFormat::hdf5;
  if (named == ArrayFormat::csv) return InputFormat::csv;
  if (audio::has_audio_extension(path.string()) || audio::is_audio_header(start))
    return InputFormat::audio;
  throw std::invalid_argument(
      path.string() +
      ": this is not .npy, .npz, HDF5 or audio, and its name does not end in .csv, .tsv or .txt");
}

ArrayReaderPtr open_by_format(const ArraySource& source) {
  const std::string name = source.path.string();
  std::error_code error;
  const auto status = std::filesystem::status(source.path, error);
  if (error) throw std::runtime_error(name + ": " + error.message());
  if (!std::filesystem::is_regular_file(status)) {
    throw std::runtime_error(name + ": this is not a regular file");
  }
  const InputFormat format = input_format_of(source.path);
  if (!source.dataset.empty() && format != InputFormat::hdf5 && format != InputFormat::npz) {
    throw std::invalid_argument("--dataset is for HDF5 or .npz input, which " + name + " is not");
  }
  if ((!source.csv.column.empty() || source.csv.skipped_lines > 0) && format != InputFormat::csv) {
    throw std::invalid_argument("--column and --skip-lines are for CSV input, which " + name +
                                " is not");
  }
  switch (format) {
    case InputFormat::npy:
      return open_npy(source.path);
    case InputFormat::npz:
      return open_npz(source.path, source.dataset);
    case InputFormat::hdf5:
      return open_hdf5_array(source.path, source.dataset);
    case InputFormat::csv:
      return open_csv_array(source.path, source.csv);
    default:
      return open_audio_array(source);
  }
}

/// One NaN would spread to every bin.
class FiniteArray final : public ArrayReader {
 public:
  FiniteArray(ArrayReaderPtr stored, std::string name)
      : stored_(std::move(stored)), name_(std::move(name)) {
    info_ = stored_->info();
    remarks_ = stored_->remarks();
  }

  std::vector<std::filesystem::path> linked_files() const override {
    return stored_->linked_files();
  }

  void read(std::size_t first, std::size_t count, Scalars into) override {
    stored_->read(first, count, into);
    const std::size_t parts = info_.is_complex() ? 2 : 1;
    const auto check = [&](auto scalars) {
      for (std::size_t i = 0; i < count * parts; ++i) {
        if (!std::isfinite(scalars[i])) refuse(first + i / parts, scalars[i]);
      }
    };
    std::visit(check, into);
  }

 private:
  [[noreturn]] void refuse(std::size_t flat_index, double value) const {
    std::vector<std::size_t> index = info_.dimensions;
    for (std::size_t axis = index.size(); axis-- > 0; flat_index /= info_.dimensions[axis]) {
      index[axis] = flat_index % info_.dimensions[axis];
    }
    throw std::runtime_error(
        fmt::format("{}: the value at [{}] is {}; a transform needs a finite number at every point",
                    name_, joined_dimensions(index, ", "),
                    std::isnan(value) ? "missing (NaN or a fill value)" : "infinite"));
  }

  ArrayReaderPtr stored_;
  std::string name_;
};

}  // namespace

ArrayReaderPtr open_array(const ArraySource& source) {
  const std::string name = source.path.string();
  ArrayReaderPtr reader;
  try {
    reader = open_by_format(source);
  } catch (const std::bad_alloc&) {
    throw std::runtime_error(
        name + ": a line or a header of it is too long for this memory; save the array as .npy");
  }
  if (const std::string fault = reader->info().fault(); !fault.empty()) {
    throw std::runtime_error(name + ": " + fault);
  }
  return std::make_unique<FiniteArray>(std::move(reader), name);
}

}  // namespace prismfft::io
