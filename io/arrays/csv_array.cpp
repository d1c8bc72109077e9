#include "io/arrays/csv_array.hpp"

#include <charconv>

#include "support/text.hpp"

namespace prismfft::io {
namespace {

/// A part of a complex number. An imaginary one may be no more than its sign.
std::optional<double> complex_cell_part(std::string_view text, bool imaginary) {
  if (text.starts_with('+')) text.remove_prefix(1);
  if (imaginary && (text.empty() || text == "-")) return text.empty() ? 1 : -1;
  return support::finite_number(text);
}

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

std::optional<std::complex<double>> complex_cell(std::string_view cell) {
  if (cell.starts_with('(') && cell.ends_with(')')) cell = cell.substr(1, cell.size() - 2);
  if (!cell.ends_with('j') && !cell.ends_with('i')) return {};
  std::string text(cell.substr(0, cell.size() - 1));
  std::erase(text, ' ');
  std::size_t sign = 0;
  for (std::size_t at = 1; at < text.size() && sign == 0; ++at) {
    const bool exponent = text[at - 1] == 'e' || text[at - 1] == 'E';
    if ((text[at] == '+' || text[at] == '-') && !exponent) sign = at;
  }
  const std::string_view parts = text;
  const auto re = sign == 0 ? 0.0 : complex_cell_part(parts.substr(0, sign), false);
  const auto im = complex_cell_part(parts.substr(sign), true);
  if (!re || !im) return {};
  return std::complex(*re, *im);
}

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
