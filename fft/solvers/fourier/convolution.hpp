// What the solvers for large prime factors share.
#pragma once

#include "fft/solvers/composite.hpp"

namespace prismfft::detail {

/// In rising order, each as often as it divides.
std::vector<std::size_t> prime_factors(std::size_t size);
std::size_t largest_prime_factor(std::size_t size);

/// A few lengths just past `least`, with enough twos to fill whole vectors.
std::vector<Numbers> padded_lengths(std::size_t least);
/// Whether a recipe may pad a convolution of `least` points to this length.
bool is_padded_length(std::size_t length, std::size_t least);

/// The line that does a convolution of `length` points for `parent`.
Task convolution_line(const Task& parent, Domain domain, std::size_t length);

/// Transforms a filter by the kernel of its convolution, which may be that of a tile. `filter` has
/// room for the spectrum.
template <typename T>
void transform_filter(Table<T>& filter, const Kernel<T>& kernel, std::size_t lanes);

/// Clears scalars [begin, end) of each lane.
template <typename T>
void clear(T* line, std::size_t begin, std::size_t end, std::size_t lanes, Team* team) {
  if (begin == end) return;
  share(team, end - begin, [&](std::size_t first, std::size_t last, int /*worker*/) {
    std::fill(line + (begin + first) * lanes, line + (begin + last) * lanes, T(0));
  });
}

}  // namespace prismfft::detail
