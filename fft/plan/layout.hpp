// Where the elements of a caller's array lie.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace prismfft::detail {

struct ArrayLayout {
  /// `given` counts elements, and is empty for row-major. Throws std::invalid_argument, with
  /// `name`, for the wrong number of strides or for strides that no address space holds.
  ArrayLayout(const std::string& name, std::vector<std::size_t> sizes,
              std::vector<std::ptrdiff_t> given, bool complex, std::size_t scalar_bytes);

  std::vector<std::size_t> shape;
  std::vector<std::ptrdiff_t> strides;
  std::ptrdiff_t parts;  ///< scalars in an element
  /// Scalars from the element whose indices are 0 to the lowest address, and to past the highest.
  std::ptrdiff_t begin = 0;
  std::ptrdiff_t end = 0;
  bool is_dense = false;  ///< whether every scalar between those is the array's
  std::string overlap{};  ///< why it cannot be an output, or empty

  /// 0 for a dimension of one element, whose stride means nothing.
  std::ptrdiff_t scalar_stride(std::size_t dimension) const {
    return shape[dimension] == 1 ? 0 : strides[dimension] * parts;
  }
};

/// Such as "[3, -1]".
template <typename Number>
std::string list_text(const std::vector<Number>& numbers) {
  std::string text;
  for (const Number number : numbers) text += (text.empty() ? "" : ", ") + std::to_string(number);
  return "[" + text + "]";
}

}  // namespace prismfft::detail
