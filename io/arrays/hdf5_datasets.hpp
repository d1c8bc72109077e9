// Which of an HDF5 file's datasets are arrays, and what their types and attributes mean.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/arrays/array_info.hpp"
#include "io/hdf5/hdf5.hpp"

namespace prismfft::io {

struct ComplexMembers {
  std::string re = "r";  // as h5py names them
  std::string im = "i";
};

struct StoredNumber {
  DataType type;
  ComplexMembers members{};
};

/// Empty unless the dataset holds numbers, or pairs of them named like real and imaginary parts.
std::optional<StoredNumber> stored_number(hid_t dataset);

hdf5::Handle memory_type_of(const ArrayInfo& info, const ComplexMembers& members);

/// The dataset that `wanted` names, or the only array if that is empty.
hdf5::Handle open_chosen_dataset(hid_t file, const std::string& wanted);

bool is_from_matlab(hid_t dataset);

/// netCDF's conventions: a value is stored * scale + offset, and some stand for none.
struct Packing {
  double scale = 1;
  double offset = 0;
  std::vector<double> missing{};

  bool is_scaled() const { return scale != 1 || offset != 0; }
};

Packing packing_of(hid_t dataset);

}  // namespace prismfft::io
