// What an array in a file is: its shape, its type and the file's format.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "prismfft/options.hpp"

namespace prismfft::io {

/// As in HDF5.
inline constexpr std::size_t kMostAxes = 32;

struct ArrayInfo {
  std::vector<std::size_t> dimensions;  ///< row-major
  DataType type = DataType::float64;    ///< what NumPy would transform the stored type as
  std::size_t channels = 1;             ///< above 1, the first axis holds separate signals

  bool is_complex() const { return type == DataType::complex64 || type == DataType::complex128; }
  bool is_single() const { return type == DataType::float32 || type == DataType::complex64; }
  std::size_t value_bytes() const { return (is_complex() ? 2UL : 1UL) * (is_single() ? 4 : 8); }
  std::size_t values() const;
  /// Why an array of this shape cannot be transformed, or nothing if it can.
  std::string fault() const;

  bool operator==(const ArrayInfo&) const = default;
};

constexpr DataType data_type_of(bool complex, bool single) {
  if (complex) return single ? DataType::complex64 : DataType::complex128;
  return single ? DataType::float32 : DataType::float64;
}

/// Scalars of an array's own precision: one for each real value, or two for each complex one.
using Scalars = std::variant<std::span<float>, std::span<double>>;

enum class ArrayFormat { npy, hdf5, csv, other };
/// By the extension, in any letter case.
ArrayFormat array_format_of(const std::filesystem::path& path);

std::string joined_dimensions(std::span<const std::size_t> dimensions,
                              const std::string& separator);

/// The message for a file whose arrays are `names`, when `wanted` picks none of them.
std::string choice_of_datasets(std::span<const std::string> names, const std::string& wanted);

}  // namespace prismfft::io
