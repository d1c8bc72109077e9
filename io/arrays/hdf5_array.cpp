#include "io/arrays/hdf5_array.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

#include "io/arrays/array_reader.hpp"
#include "io/arrays/hdf5_datasets.hpp"
#include "io/arrays/hdf5_storage.hpp"

namespace prismfft::io {
namespace {

constexpr const char* kArrayDataset = "data";
constexpr std::int64_t kArrayFormatVersion = 1;

/// Runs `step`, and puts the path before the message of any error.
template <typename Step>
auto naming_file(const std::string& name, const Step& step) {
  try {
    return step();
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(name + ": " + error.what());
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(name + ": " + error.what());
  }
}

class Hdf5ArrayReader final : public ArrayReader {
 public:
  Hdf5ArrayReader(const std::filesystem::path& path, const std::string& dataset)
      : name_(path.string()),
        file_(path, hdf5::File::Access::read),
        dataset_(naming_file(name_, [&] { return open_chosen_dataset(file_, dataset); })) {
    naming_file(name_, [&] {
      const auto number = stored_number(dataset_);
      if (!number) throw std::runtime_error("'" + dataset + "' holds no real or complex numbers");
      const hdf5::Handle space(H5Dget_space(dataset_), "read a shape");
      hsize_t extent[H5S_MAX_RANK];
      const int rank = H5Sget_simple_extent_dims(space, extent, nullptr);
      hdf5::check(rank, "read a shape");
      stored_shape_.assign(extent, extent + rank);
      info_ = {stored_shape_, number->type};
      members_ = number->members;
      if (!info_.fault().empty()) return;
      storage_ = checked_storage(dataset_);
      if (!storage_.remark.empty()) remarks_.push_back(storage_.remark);
      if (!info_.is_complex()) take_packing();
      if (is_from_matlab(dataset_)) take_matlab_shape();
    });
  }

  bool is_column_major() const { return info_.dimensions.size() > 1 && is_from_matlab(dataset_); }
  std::vector<std::filesystem::path> linked_files() const override { return storage_.files; }

  void read(std::size_t first, std::size_t count, Scalars into) override {
    auto* next =
        std::visit([](auto scalars) { return std::as_writable_bytes(scalars).data(); }, into);
    naming_file(name_, [&] {
      const hdf5::Handle type = memory_type_of(info_, members_);
      for (std::size_t done = 0; done < count;) {
        done += read_box(first + done, count - done, type, next + done * H5Tget_size(type));
      }
    });
    std::visit([&](auto scalars) { unpack(scalars.first(count)); }, into);
  }

 private:
  void take_packing() {
    packing_ = packing_of(dataset_);
    if (!packing_.is_scaled()) return;
    remarks_.push_back(
        fmt::format("its values are unpacked with scale_factor {:g} and add_offset {:g}",
                    packing_.scale, packing_.offset));
  }

  /// MATLAB has no array of one axis.
  void take_matlab_shape() {
    if (stored_shape_.size() == 2 && std::ranges::count(stored_shape_, 1U) > 0) {
      info_.dimensions = {info_.values()};
    } else {
      remarks_.emplace_back("its axes are in MATLAB's order, which is the reverse of h5py's");
    }
  }

  template <typename T>
  void unpack(std::span<T> values) const {
    for (const double missing : packing_.missing) {
      std::ranges::replace(values, static_cast<T>(missing), std::numeric_limits<T>::quiet_NaN());
    }
    if (!packing_.is_scaled()) return;
    for (T& value : values) value = static_cast<T>(value * packing_.scale + packing_.offset);
  }

  /// Reads the largest box that is a stretch of at most `most` values from `first`, and returns
  /// its number of values.
  std::size_t read_box(std::size_t first, std::size_t most, hid_t type, std::byte* into) const {
    const std::size_t rank = stored_shape_.size();
    std::vector<hsize_t> start(rank);
    std::vector<hsize_t> extent(rank, 1);
    std::size_t values = 1;
    bool growing = true;
    for (std::size_t axis = rank; axis-- > 0;) {
      const std::size_t dimension = stored_shape_[axis];
      start[axis] = first % dimension;
      first /= dimension;
      if (growing) extent[axis] = std::min<std::size_t>(dimension - start[axis], most / values);
      values *= extent[axis];
      growing = growing && extent[axis] == dimension;
    }
    const hdf5::Handle stored(H5Dget_space(dataset_), "read a shape");
    hdf5::check(
        H5Sselect_hyperslab(stored, H5S_SELECT_SET, start.data(), nullptr, extent.data(), nullptr),
        "select a part of the array");
    const hdf5::Handle box(H5Screate_simple(static_cast<int>(rank), extent.data(), nullptr),
                           "make a shape");
    hdf5::check(H5Dread(dataset_, type, box, stored, H5P_DEFAULT, into), "read the array");
    return values;
  }

  std::string name_;
  hdf5::File file_;
  hdf5::Handle dataset_;
  std::vector<std::size_t> stored_shape_;
  ComplexMembers members_;
  Hdf5Storage storage_;
  Packing packing_;
};

std::size_t create_array_dataset(hid_t file, const ArrayInfo& info) {
  const std::vector<hsize_t> extent(info.dimensions.begin(), info.dimensions.end());
  const hdf5::Handle space(
      H5Screate_simple(static_cast<int>(extent.size()), extent.data(), nullptr), "make a shape");
  const hdf5::Handle layout(H5Pcreate(H5P_DATASET_CREATE), "lay out the array");
  hdf5::check(H5Pset_alloc_time(layout, H5D_ALLOC_TIME_EARLY), "lay out the array");
  hdf5::check(H5Pset_fill_time(layout, H5D_FILL_TIME_NEVER), "lay out the array");
  const hdf5::Handle dataset(H5Dcreate2(file, kArrayDataset, memory_type_of(info, {}), space,
                                        H5P_DEFAULT, layout, H5P_DEFAULT),
                             "create the array");
  const haddr_t offset = H5Dget_offset(dataset);
  hdf5::check(offset == HADDR_UNDEF ? -1 : 0, "find the array's place");
  return offset;
}

}  // namespace

ArrayReaderPtr open_hdf5_array(const std::filesystem::path& path, const std::string& dataset) {
  auto reader = std::make_unique<Hdf5ArrayReader>(path, dataset);
  if (reader->is_column_major()) return with_axes_reversed(std::move(reader));
  return reader;
}

std::size_t lay_out_hdf5_array(const std::filesystem::path& path, const ArrayInfo& info) {
  hdf5::File file(path, hdf5::File::Access::create);
  hdf5::write_attribute(file, "format", std::string("prismfft-array"));
  hdf5::write_attribute(file, "format_version", kArrayFormatVersion);
  const std::size_t offset = create_array_dataset(file, info);
  file.close();
  return offset;
}

}  // namespace prismfft::io
