// A problem over all ranks, and the local problems that some of its axes make.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "parallel/boxes/splits.hpp"
#include "prismfft/problem.hpp"

namespace prismfft::parallel::boxes {

struct WholeProblem {
  /// Throws as a Transform would, and if the problem has strides.
  explicit WholeProblem(const Problem& given);

  /// Equal for problems that mean the same.
  std::string text() const;
  /// The transform of the axes in `along` on an array of `shape`. It is real only if `real` and the
  /// whole problem is.
  Problem local(AxisSet along, const Lengths& shape, bool real) const;

  bool is_single() const;
  bool has_real_signal() const;
  bool has_real_spectrum() const { return has_real_signal() && !halved; }
  bool halves(AxisSet along) const { return halved && along[*halved]; }

  Problem problem;  ///< with its axes, from 0 up, and its kinds filled in
  Lengths spectrum_shape;
  AxisSet axes{};
  AxisSet fourier_axes{};
  std::optional<std::size_t> halved{};
};

}  // namespace prismfft::parallel::boxes
