#pragma once

#include "fft/solvers/array/lines.hpp"

namespace prismfft::detail {

/// Tiles of radix passes on complex lines that lie side by side. The first pass reads the array and
/// the last writes it, so nothing is copied.
template <typename T>
KernelPtr<T> make_columns(const Lines& lines, const LoopNest& nest, std::size_t lanes,
                          const std::vector<int>& radices);

}  // namespace prismfft::detail
