#include "io/arrays/hdf5_array.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <optional>
#include <stdexcept>

#include "io/arrays/array_reader.hpp"
#include "io/hdf5/hdf5.hpp"

namespace prismfft::io {
namespace {

constexpr const char* kArrayDataset = "data";
constexpr std::int64_t kArrayFormatVersion = 1;

struct ComplexMembers {
  std::string re = "r";  // as h5py names them
  std::string im = "i";
};

struct StoredNumber {
  DataType type;
  ComplexMembers members{};
};

/// Empty unless the type is a number, or a pair of floats named like real and imaginary parts.
std::optional<StoredNumber> stored_number(hid_t type) {
  const H5T_class_t kind = H5Tget_class(type);
  if (kind == H5T_INTEGER || kind == H5T_ENUM) return StoredNumber{DataType::float64};
  if (kind == H5T_FLOAT) return StoredNumber{data_type_of(false, H5Tget_size(type) <= 4)};
  if (kind != H5T_COMPOUND || H5Tget_nmembers(type) != 2) return {};
  StoredNumber number = {DataType::complex64, {"", ""}};
  for (unsigned member = 0; member < 2; ++member) {
    const hdf5::Handle part(H5Tget_member_type(type, member), "read a type");
    const std::unique_ptr<char, herr_t (*)(void*)> name(H5Tget_member_name(type, member),
                                                        H5free_memory);
    if (!name || H5Tget_class(part) != H5T_FLOAT) return {};
    if (H5Tget_size(part) > 4) number.type = DataType::complex128;
    if (*name == 'r' || *name == 'R') number.members.re = name.get();
    if (*name == 'i' || *name == 'I') number.members.im = name.get();
  }
  if (number.members.re.empty() || number.members.im.empty()) return {};
  return number;
}

hdf5::Handle memory_type_of(const ArrayInfo& info, const ComplexMembers& members) {
  const hid_t scalar = info.is_single() ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE;
  if (!info.is_complex()) return {H5Tcopy(scalar), "make a type"};
  const std::size_t bytes = H5Tget_size(scalar);
  hdf5::Handle pair(H5Tcreate(H5T_COMPOUND, 2 * bytes), "make a type");
  hdf5::check(H5Tinsert(pair, members.re.c_str(), 0, scalar), "make a type");
  hdf5::check(H5Tinsert(pair, members.im.c_str(), bytes, scalar), "make a type");
  return pair;
}

/// The paths of the datasets that are arrays of numbers.
std::vector<std::string> numeric_datasets(hid_t file) {
  std::vector<std::string> names;
  const auto note = [](hid_t, const char* name, const H5L_info_t* link, void* found) -> herr_t {
    if (link->type == H5L_TYPE_HARD) {
      static_cast<std::vector<std::string>*>(found)->emplace_back(name);
    }
    return 0;
  };
  hdf5::check(H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, note, &names), "list the datasets");
  std::erase_if(names, [&](const std::string& name) {
    const hdf5::Handle object(H5Oopen(file, name.c_str(), H5P_DEFAULT), "open " + name);
    return H5Iget_type(object) != H5I_DATASET ||
           !stored_number(hdf5::Handle(H5Dget_type(object), "read a type")) ||
           H5Sget_simple_extent_ndims(hdf5::Handle(H5Dget_space(object), "read a shape")) < 1;
  });
  return names;
}

hdf5::Handle open_chosen_dataset(hid_t file, const std::string& wanted) {
  if (!wanted.empty()) {
    const hid_t dataset = H5Dopen2(file, wanted.c_str(), H5P_DEFAULT);
    if (dataset >= 0) return {dataset, "open " + wanted};
  }
  const std::vector<std::string> names = numeric_datasets(file);
  if (names.empty()) {
    throw std::runtime_error("it holds no array of numbers; one behind a link needs --dataset");
  }
  if (wanted.empty() && names.size() == 1) return open_chosen_dataset(file, names.front());
  constexpr std::size_t kMostListed = 20;
  std::string choices = names.front();
  for (std::size_t i = 1; i < std::min(names.size(), kMostListed); ++i) choices += ", " + names[i];
  throw std::invalid_argument(
      fmt::format("{}; choose one with --dataset: {}{}",
                  wanted.empty() ? "it holds several arrays" : "it has no dataset '" + wanted + "'",
                  choices, names.size() > kMostListed ? ", ..." : ""));
}

/// It would read as zeros, however vast it is.
void refuse_unwritten_dataset(hid_t dataset) {
  H5D_space_status_t status{};
  hdf5::check(H5Dget_space_status(dataset, &status), "read the array's layout");
  const hdf5::Handle layout(H5Dget_create_plist(dataset), "read the array's layout");
  if (status == H5D_SPACE_STATUS_NOT_ALLOCATED && H5Pget_layout(layout) != H5D_VIRTUAL &&
      H5Pget_external_count(layout) == 0) {
    throw std::runtime_error("its array has a shape, but no value was ever written to it");
  }
}

/// The file that holds the dataset, which a link may have led to, and the sources of a virtual one.
std::vector<std::filesystem::path> files_behind(hid_t dataset) {
  char name[PATH_MAX] = {};
  hdf5::check(H5Fget_name(dataset, name, sizeof name), "read a file's name");
  std::vector<std::filesystem::path> files = {name};
  const hdf5::Handle layout(H5Dget_create_plist(dataset), "read the array's layout");
  std::size_t sources = 0;
  if (H5Pget_layout(layout) == H5D_VIRTUAL) H5Pget_virtual_count(layout, &sources);
  for (std::size_t i = 0; i < sources; ++i) {
    hdf5::check(H5Pget_virtual_filename(layout, i, name, sizeof name - 1), "read a file's name");
    // HDF5 looks beside the file, and then in the working folder.
    files.insert(files.end(), {files.front().parent_path() / name, name});
  }
  return files;
}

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
      const auto number = stored_number(hdf5::Handle(H5Dget_type(dataset_), "read a type"));
      if (!number) throw std::runtime_error("'" + dataset + "' holds no real or complex numbers");
      const hdf5::Handle space(H5Dget_space(dataset_), "read a shape");
      hsize_t extent[H5S_MAX_RANK];
      const int rank = H5Sget_simple_extent_dims(space, extent, nullptr);
      hdf5::check(rank, "read a shape");
      info_ = {{extent, extent + rank}, number->type};
      members_ = number->members;
      if (info_.fault().empty()) refuse_unwritten_dataset(dataset_);
    });
  }

  std::vector<std::filesystem::path> linked_files() const override {
    return naming_file(name_, [&] { return files_behind(dataset_); });
  }

  void read(std::size_t first, std::size_t count, Scalars into) override {
    auto* next =
        std::visit([](auto scalars) { return std::as_writable_bytes(scalars).data(); }, into);
    naming_file(name_, [&] {
      const hdf5::Handle type = memory_type_of(info_, members_);
      for (std::size_t done = 0; done < count;) {
        done += read_box(first + done, count - done, type, next + done * H5Tget_size(type));
      }
    });
  }

 private:
  /// Reads the largest box that is a stretch of at most `most` values from `first`, and returns
  /// its number of values.
  std::size_t read_box(std::size_t first, std::size_t most, hid_t type, std::byte* into) const {
    const std::size_t rank = info_.dimensions.size();
    std::vector<hsize_t> start(rank);
    std::vector<hsize_t> extent(rank, 1);
    std::size_t values = 1;
    bool growing = true;
    for (std::size_t axis = rank; axis-- > 0;) {
      const std::size_t dimension = info_.dimensions[axis];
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
  ComplexMembers members_;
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
  return std::make_unique<Hdf5ArrayReader>(path, dataset);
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
