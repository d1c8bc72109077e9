// What to compute: the key of plans, sweeps and stored results.
#pragma once

#include <cstddef>
#include <vector>

#include "prismfft/options.hpp"

namespace prismfft {

/// A transform of an array in any layout. The signal is its input, and the spectrum its output.
struct Problem {
  std::vector<std::size_t> shape{};  ///< of the signal, with any number of dimensions
  /// The axes to transform; empty is all. The others are a batch. A negative one counts from the
  /// end. For a real type, the last listed Fourier axis has n / 2 + 1 bins.
  std::vector<int> axes{};
  DataType type = DataType::complex128;  ///< of the signal
  Kind kind = Kind::fourier;
  Norm norm = Norm::backward;
  /// In elements of each array's own type, and of either sign. Empty is row-major.
  std::vector<std::ptrdiff_t> signal_strides{};
  std::vector<std::ptrdiff_t> spectrum_strides{};
  std::vector<Kind> kinds{};  ///< one for each of `axes`, in place of `kind`

  bool operator==(const Problem&) const = default;
};

/// The signal's shape, with the halved axis of a real Fourier transform. Throws as a Transform
/// would if the shape, the axes or the kinds are wrong.
std::vector<std::size_t> spectrum_shape(const Problem& problem);

/// The size from `size` up whose Fourier transform should be quickest here.
std::size_t next_fast_size(std::size_t size, DataType type = DataType::complex128);

}  // namespace prismfft
