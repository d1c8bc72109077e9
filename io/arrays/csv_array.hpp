// An array as CSV has a row for each value: its indices, if it has several axes, and then `value`,
// or `real` and `imag`.
#pragma once

#include <complex>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "io/arrays/array_info.hpp"

namespace prismfft::io {

/// "(1-2j)" as NumPy and pandas write it, or "1-2i" as MATLAB, R and spreadsheets do.
std::optional<std::complex<double>> complex_cell(std::string_view cell);

std::string csv_axis_column(std::size_t axis);
std::string csv_array_header(const ArrayInfo& info);

/// The rows of the values from the flat index `first` on, with all the digits that they have.
std::string csv_array_rows(const ArrayInfo& info, std::size_t first, Scalars scalars);

}  // namespace prismfft::io
