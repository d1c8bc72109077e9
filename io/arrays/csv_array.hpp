// An array as CSV has a row for each value: its indices, if it has several axes, and then `value`,
// or `real` and `imag`.
#pragma once

#include <cstddef>
#include <string>

#include "io/arrays/array_info.hpp"

namespace prismfft::io {

std::string csv_axis_column(std::size_t axis);
std::string csv_array_header(const ArrayInfo& info);

/// The rows of the values from the flat index `first` on, with all the digits that they have.
std::string csv_array_rows(const ArrayInfo& info, std::size_t first, Scalars scalars);

}  // namespace prismfft::io
