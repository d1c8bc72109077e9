#include "io/arrays/hdf5_datasets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

namespace prismfft::io {
namespace {

constexpr std::ptrdiff_t kMostGroupDepth = 64;

bool is_plain_number(hid_t type) {
  return H5Tget_class(type) == H5T_INTEGER || H5Tget_class(type) == H5T_FLOAT;
}

bool is_single_float(hid_t type) {
  return H5Tget_class(type) == H5T_FLOAT && H5Tget_size(type) <= 4;
}

/// Empty if there is no such attribute.
std::vector<double> numbers_in_attribute(hid_t dataset, const std::string& name) {
  constexpr hssize_t kMostNumbers = 1000;
  if (H5Aexists(dataset, name.c_str()) <= 0) return {};
  const std::string action = "read the attribute " + name;
  const hdf5::Handle attribute(H5Aopen(dataset, name.c_str(), H5P_DEFAULT), action);
  const hssize_t count =
      H5Sget_simple_extent_npoints(hdf5::Handle(H5Aget_space(attribute), action));
  if (!is_plain_number(hdf5::Handle(H5Aget_type(attribute), action)) || count < 1 ||
      count > kMostNumbers) {
    throw std::runtime_error("its attribute " + name + " is not a number");
  }
  std::vector<double> numbers(count);
  hdf5::check(H5Aread(attribute, H5T_NATIVE_DOUBLE, numbers.data()), action);
  return numbers;
}

double number_in_attribute(hid_t dataset, const std::string& name, double otherwise) {
  const std::vector<double> numbers = numbers_in_attribute(dataset, name);
  if (numbers.size() > 1) throw std::runtime_error("its attribute " + name + " is not one number");
  return numbers.empty() ? otherwise : numbers.front();
}

/// netCDF fills what was never written with these, and gives no attribute for them.
std::optional<double> default_netcdf_fill(hid_t dataset) {
  const hdf5::Handle layout(H5Dget_create_plist(dataset), "read the array's layout");
  double fill = 0;
  if (H5Pget_fill_value(layout, H5T_NATIVE_DOUBLE, &fill) < 0) return {};
  if (fill == 0x1.ep122 || fill == -32767 || fill == -2147483647) return fill;
  return {};
}

/// MATLAB keeps text, objects and the sizes of empty and sparse arrays as integers.
bool is_matlab_bookkeeping(hid_t dataset) {
  return H5Aexists(dataset, "MATLAB_empty") > 0 || H5Aexists(dataset, "MATLAB_object_decode") > 0 ||
         hdf5::has_checked_text(dataset, "MATLAB_class", "char");
}

/// The labels of an axis, as netCDF stores them beside the data.
bool is_dimension_scale(hid_t dataset) {
  return H5Aexists(dataset, "CLASS") > 0 &&
         (H5Aexists(dataset, "REFERENCE_LIST") > 0 || H5Aexists(dataset, "_Netcdf4Dimid") > 0);
}

std::vector<std::string> paths_in(hid_t file) {
  std::vector<std::string> paths;
  const auto note = [](hid_t, const char* name, const H5L_info_t* link, void* found) -> herr_t {
    const std::string_view path = name;
    if (std::ranges::count(path, '/') > kMostGroupDepth) return 1;
    if (link->type == H5L_TYPE_HARD && !path.starts_with("#refs#") &&
        !path.starts_with("#subsystem#")) {
      static_cast<std::vector<std::string>*>(found)->emplace_back(path);
    }
    return 0;
  };
  const herr_t stopped = H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, note, &paths);
  hdf5::check(stopped, "list the datasets");
  if (stopped == 0) return paths;
  throw std::runtime_error(fmt::format(
      "its groups are nested past the limit of {} for a search; name the array with --dataset",
      kMostGroupDepth));
}

}  // namespace

std::optional<StoredNumber> stored_number(hid_t dataset) {
  if (is_matlab_bookkeeping(dataset)) return {};
  const hdf5::Handle type(H5Dget_type(dataset), "read a type");
  const H5T_class_t kind = H5Tget_class(type);
  if (is_plain_number(type) || kind == H5T_ENUM)
    return StoredNumber{data_type_of(false, is_single_float(type))};
  if (kind != H5T_COMPOUND || H5Tget_nmembers(type) != 2) return {};
  StoredNumber number = {DataType::complex64, {"", ""}};
  for (unsigned member = 0; member < 2; ++member) {
    const hdf5::Handle part(H5Tget_member_type(type, member), "read a type");
    const std::unique_ptr<char, herr_t (*)(void*)> name(H5Tget_member_name(type, member),
                                                        H5free_memory);
    if (!name || !is_plain_number(part)) return {};
    // Pairs of integers are more often records, such as of a row and an index.
    if (H5Tget_class(part) == H5T_INTEGER && !is_from_matlab(dataset)) return {};
    if (!is_single_float(part)) number.type = DataType::complex128;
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

hdf5::Handle open_chosen_dataset(hid_t file, const std::string& wanted) {
  if (!wanted.empty()) {
    const hid_t dataset = H5Dopen2(file, wanted.c_str(), H5P_DEFAULT);
    if (dataset >= 0) return {dataset, "open " + wanted};
  }
  std::vector<std::string> arrays;
  std::vector<std::string> scales;
  std::string sparse = "/";
  for (const std::string& path : paths_in(file)) {
    const hdf5::Handle object(H5Oopen(file, path.c_str(), H5P_DEFAULT), "open " + path);
    if (H5Aexists(object, "MATLAB_sparse") > 0) sparse = path + "/";
    if (H5Iget_type(object) != H5I_DATASET || path.starts_with(sparse) || !stored_number(object) ||
        H5Sget_simple_extent_ndims(hdf5::Handle(H5Dget_space(object), "read a shape")) < 1) {
      continue;
    }
    (is_dimension_scale(object) ? scales : arrays).push_back(path);
  }
  if (arrays.empty()) arrays = scales;
  if (arrays.empty()) {
    throw std::runtime_error(
        sparse != "/" ? "its matrix is sparse; save full(MATRIX) instead"
                      : "it holds no array of numbers; one behind a link needs --dataset");
  }
  if (!wanted.empty() || arrays.size() > 1)
    throw std::invalid_argument(choice_of_datasets(arrays, wanted));
  return {H5Dopen2(file, arrays.front().c_str(), H5P_DEFAULT), "open " + arrays.front()};
}

bool is_from_matlab(hid_t dataset) { return H5Aexists(dataset, "MATLAB_class") > 0; }

Packing packing_of(hid_t dataset) {
  Packing packing{number_in_attribute(dataset, "scale_factor", 1),
                  number_in_attribute(dataset, "add_offset", 0),
                  numbers_in_attribute(dataset, "missing_value")};
  for (const double fill : numbers_in_attribute(dataset, "_FillValue"))
    packing.missing.push_back(fill);
  if (const auto fill = default_netcdf_fill(dataset)) packing.missing.push_back(*fill);
  return packing;
}

}  // namespace prismfft::io
