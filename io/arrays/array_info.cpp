#include "io/arrays/array_info.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/sizes.hpp"
#include "support/text.hpp"

namespace prismfft::io {

std::size_t ArrayInfo::values() const {
  std::size_t count = 1;
  for (const std::size_t dimension : dimensions) {
    // Past the limit is all that callers need to know, and the product must not wrap around.
    if (__builtin_mul_overflow(count, dimension, &count) || count > support::kMaxSize) {
      return support::kMaxSize + 1;
    }
  }
  return count;
}

std::string ArrayInfo::fault() const {
  if (dimensions.empty()) return "it holds a single number, not an array with an axis";
  if (dimensions.size() > kMostAxes) {
    return fmt::format("{} axes are past the limit of {}", dimensions.size(), kMostAxes);
  }
  const std::string shape = joined_dimensions(dimensions, " x ");
  if (values() == 0) return "the array is empty: its shape is " + shape;
  return values() > support::kMaxSize ? shape + " is past the limit of 2^40 values" : "";
}

std::string joined_dimensions(std::span<const std::size_t> dimensions,
                              const std::string& separator) {
  std::string text;
  for (const std::size_t dimension : dimensions) {
    text += (text.empty() ? "" : separator) + std::to_string(dimension);
  }
  return text;
}

std::string choice_of_datasets(std::span<const std::string> names, const std::string& wanted) {
  constexpr std::size_t kMostListed = 20;
  return fmt::format(
      "{}; choose one with --dataset: {}{}",
      wanted.empty() ? "it holds several arrays" : "it has no dataset '" + wanted + "'",
      support::joined(names.first(std::min(names.size(), kMostListed))),
      names.size() > kMostListed ? ", ..." : "");
}

ArrayFormat array_format_of(const std::filesystem::path& path) {
  const std::string ending = support::lower_case_extension(path.string());
  if (ending == ".npy") return ArrayFormat::npy;
  if (ending == ".h5" || ending == ".hdf5") return ArrayFormat::hdf5;
  if (ending == ".csv" || ending == ".tsv" || ending == ".txt") return ArrayFormat::csv;
  return ArrayFormat::other;
}

}  // namespace prismfft::io
