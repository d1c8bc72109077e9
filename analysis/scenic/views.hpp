// Pictures of the stages of the analysis.
#pragma once

#include "analysis/scenic/measure.hpp"
#include "support/image.hpp"

namespace prismfft::scenic {

/// White edges on black.
image::Image edge_view(const Measurement& measurement);

/// The traced lines over the dimmed grey picture: long ones yellow, short ones blue and the others
/// grey. Long lines are `thickness` pixels wide.
image::Image line_view(const Measurement& measurement, std::size_t thickness = 1);

}  // namespace prismfft::scenic
