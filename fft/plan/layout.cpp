#include "fft/plan/layout.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace prismfft::detail {
namespace {

/// More than any processor addresses, with room for a plan's own sums of strides.
constexpr double kWidestArrayBytes = 0x1p58;
constexpr std::size_t kMostListedElements = std::size_t{1} << 22;

struct Spacing {
  std::size_t stride;
  std::size_t size;
};

enum class Overlap { none, certain, unknown };

/// A dimension that steps past all the narrower ones cannot meet them. Where one does not, they may
/// still interleave, and only a list of the places tells.
Overlap overlap_of(std::vector<Spacing> spacings) {
  std::ranges::sort(spacings, {}, &Spacing::stride);
  std::size_t reach = 0;
  std::size_t elements = 1;
  std::size_t tangled = 0;
  std::size_t tangled_elements = 1;
  for (std::size_t i = 0; i < spacings.size(); ++i) {
    const bool steps_past = spacings[i].stride > reach;
    reach += spacings[i].stride * (spacings[i].size - 1);
    elements *= spacings[i].size;
    if (elements > reach + 1) return Overlap::certain;
    if (steps_past) continue;
    tangled = i + 1;
    tangled_elements = elements;
  }
  if (tangled_elements > kMostListedElements) return Overlap::unknown;
  std::vector<std::size_t> places{0};
  for (std::size_t i = 0; i < tangled; ++i) {
    const std::size_t before = places.size();
    for (std::size_t j = before; j < before * spacings[i].size; ++j) {
      places.push_back(places[j - before] + spacings[i].stride);
    }
  }
  std::ranges::sort(places);
  return std::ranges::adjacent_find(places) == places.end() ? Overlap::none : Overlap::certain;
}

std::vector<std::ptrdiff_t> row_major_strides(const std::vector<std::size_t>& shape) {
  std::vector<std::ptrdiff_t> strides(shape.size(), 1);
  for (std::size_t i = shape.size() - 1; i > 0; --i) {
    strides[i - 1] = strides[i] * static_cast<std::ptrdiff_t>(shape[i]);
  }
  return strides;
}

}  // namespace

ArrayLayout::ArrayLayout(const std::string& name, std::vector<std::size_t> sizes,
                         std::vector<std::ptrdiff_t> given, bool complex, std::size_t scalar_bytes)
    : shape(std::move(sizes)),
      strides(given.empty() ? row_major_strides(shape) : std::move(given)),
      parts(complex ? 2 : 1),
      end(parts) {
  const auto subject = [&] {
    return "the " + name + " strides " + list_text(strides) + " on the shape " + list_text(shape);
  };
  if (strides.size() != shape.size()) {
    throw std::invalid_argument(subject() + " are not one for each dimension");
  }
  std::vector<Spacing> spacings;
  double bytes = 0;
  std::ptrdiff_t scalars = parts;
  for (std::size_t i = 0; i < shape.size(); ++i) {
    const auto steps = static_cast<std::ptrdiff_t>(shape[i] - 1);
    if (steps == 0) continue;
    bytes += std::abs(static_cast<double>(strides[i])) * static_cast<double>(steps * parts) *
             static_cast<double>(scalar_bytes);
    if (bytes > kWidestArrayBytes) {
      throw std::invalid_argument(subject() + " overflow: they span more than 2^58 bytes");
    }
    (strides[i] < 0 ? begin : end) += scalar_stride(i) * steps;
    scalars *= steps + 1;
    spacings.push_back({static_cast<std::size_t>(std::abs(strides[i])), shape[i]});
  }
  const Overlap found = overlap_of(std::move(spacings));
  is_dense = found == Overlap::none && scalars == end - begin;
  if (found == Overlap::certain) {
    overlap = subject() + " overlap: they put two outputs in one place";
  } else if (found == Overlap::unknown) {
    overlap = subject() + " may overlap: dimensions that interleave can have 2^22 elements at most";
  }
}

}  // namespace prismfft::detail
