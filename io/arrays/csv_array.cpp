#include "io/arrays/csv_array.hpp"

#include <charconv>

namespace prismfft::io {
namespace {

template <typename Number>
void append_csv_cell(std::string& text, Number number, char end) {
  char digits[32];
  text.append(digits, std::to_chars(digits, digits + sizeof digits, number).ptr) += end;
}

template <typename T>
std::string csv_rows_of(const ArrayInfo& info, std::size_t first, std::span<T> scalars) {
  const std::size_t parts = info.is_complex() ? 2 : 1;
  const std::size_t values = info.values();
  std::string text;
  for (std::size_t i = 0; i < scalars.size() / parts; ++i) {
    std::size_t stride = values;
    for (const std::size_t dimension : info.dimensions) {
      stride /= dimension;
      if (info.dimensions.size() > 1) append_csv_cell(text, (first + i) / stride % dimension, ',');
    }
    if (parts == 2) append_csv_cell(text, scalars[2 * i], ',');
    append_csv_cell(text, scalars[parts * i + parts - 1], '\n');
  }
  return text;
}

}  // namespace

std::string csv_axis_column(std::size_t axis) { return "axis" + std::to_string(axis); }

std::string csv_array_header(const ArrayInfo& info) {
  std::string header;
  for (std::size_t axis = 0; info.dimensions.size() > 1 && axis < info.dimensions.size(); ++axis) {
    header += csv_axis_column(axis) + ",";
  }
  return header + (info.is_complex() ? "real,imag\n" : "value\n");
}

std::string csv_array_rows(const ArrayInfo& info, std::size_t first, Scalars scalars) {
  return std::visit([&](auto values) { return csv_rows_of(info, first, values); }, scalars);
}

}  // namespace prismfft::io
