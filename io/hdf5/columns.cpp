#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "fft/plan/limits.hpp"
#include "io/hdf5/hdf5.hpp"
#include "io/hdf5/padded_texts.hpp"

namespace prismfft::hdf5 {
namespace {

Handle write_raw_column(hid_t parent, const std::string& name, hid_t type, const void* values,
                        hsize_t rows) {
  constexpr hsize_t kChunkBytes = hsize_t{1} << 19;
  const std::string action = fmt::format("write the column '{}'", name);
  const Handle space(H5Screate_simple(1, &rows, nullptr), action);
  const Handle properties(H5Pcreate(H5P_DATASET_CREATE), action);
  check(H5Pset_obj_track_times(properties, false), action);
  if (rows > 0) {
    // Chunks are stored whole, so they are made equal to leave no nearly empty last one.
    const hsize_t chunks = rows * H5Tget_size(type) / kChunkBytes + 1;
    const hsize_t chunk_rows = (rows + chunks - 1) / chunks;
    check(H5Pset_chunk(properties, 1, &chunk_rows), action);
    check(H5Pset_fletcher32(properties), action);
  }
  Handle dataset(
      H5Dcreate2(parent, name.c_str(), type, space, H5P_DEFAULT, properties, H5P_DEFAULT), action);
  if (rows > 0) check(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values), action);
  return dataset;
}

class ColumnReader {
 public:
  ColumnReader(hid_t parent, const std::string& name)
      : action_(fmt::format("read the column '{}'", name)),
        dataset_(H5Dopen2(parent, name.c_str(), H5P_DEFAULT), action_),
        type_(H5Dget_type(dataset_), action_) {
    // Deflate packs at most about 1,000 to 1, so a larger claim is damage and not data.
    constexpr double kMostPacking = 2000;
    const Handle space(H5Dget_space(dataset_), action_);
    if (H5Sget_simple_extent_ndims(space) != 1) refuse("it is not one-dimensional");
    rows_ = static_cast<std::size_t>(H5Sget_simple_extent_npoints(space));
    hsize_t file_bytes = 0;
    check(H5Fget_filesize(Handle(H5Iget_file_id(dataset_), action_), &file_bytes), action_);
    const auto stored = static_cast<double>(std::min(H5Dget_storage_size(dataset_), file_bytes));
    const double bytes = static_cast<double>(rows_) * static_cast<double>(H5Tget_size(type_));
    if (bytes > kMostPacking * stored) {
      refuse(fmt::format("it claims {} rows that the file does not hold", rows_));
    }
    detail::require_memory(bytes + static_cast<double>(rows_) * sizeof(double),
                           fmt::format("its column '{}'", name), "allow it more");
  }

  std::size_t rows() const { return rows_; }

  template <typename Number>
  std::vector<Number> numbers(hid_t memory_type) const {
    const H5T_class_t kind = H5Tget_class(type_);
    if (kind != H5T_INTEGER && kind != H5T_FLOAT) refuse("it does not hold numbers");
    std::vector<Number> values(rows_);
    read(memory_type, values.data());
    return values;
  }

  std::vector<std::string> texts() const {
    if (H5Tget_class(type_) != H5T_STRING || H5Tis_variable_str(type_) != 0) {
      refuse("it does not hold strings of fixed width");
    }
    PaddedTexts padded{H5Tget_size(type_), std::string(rows_ * H5Tget_size(type_), '\0')};
    read(type_, padded.block.data());
    return unpad_texts(padded);
  }

 private:
  void read(hid_t memory_type, void* values) const {
    if (rows_ == 0) return;
    check(H5Dread(dataset_, memory_type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values), action_);
  }

  [[noreturn]] void refuse(std::string_view reason) const {
    throw std::runtime_error(fmt::format("cannot {}: {}", action_, reason));
  }

  std::string action_;
  Handle dataset_;
  Handle type_;
  std::size_t rows_ = 0;
};

}  // namespace

Handle write_column(hid_t parent, const std::string& name, std::span<const double> values) {
  return write_raw_column(parent, name, H5T_NATIVE_DOUBLE, values.data(), values.size());
}

Handle write_column(hid_t parent, const std::string& name, std::span<const std::int64_t> values) {
  return write_raw_column(parent, name, H5T_NATIVE_INT64, values.data(), values.size());
}

Handle write_column(hid_t parent, const std::string& name, std::span<const std::string> values) {
  const PaddedTexts padded = pad_texts(values);
  return write_raw_column(parent, name, text_type(padded.width), padded.block.data(),
                          values.size());
}

std::size_t count_rows(hid_t parent, const std::string& name) {
  return ColumnReader(parent, name).rows();
}

std::vector<double> read_numbers(hid_t parent, const std::string& name) {
  return ColumnReader(parent, name).numbers<double>(H5T_NATIVE_DOUBLE);
}

std::vector<std::int64_t> read_integers(hid_t parent, const std::string& name) {
  return ColumnReader(parent, name).numbers<std::int64_t>(H5T_NATIVE_INT64);
}

std::vector<std::string> read_texts(hid_t parent, const std::string& name) {
  return ColumnReader(parent, name).texts();
}

}  // namespace prismfft::hdf5
