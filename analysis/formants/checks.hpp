// Checks on what callers pass in. They throw std::invalid_argument.
#pragma once

#include <cstddef>

#include "analysis/audio/checks.hpp"
#include "prismfft/formants.hpp"

namespace prismfft::formants {

using audio::require_within;

inline constexpr std::size_t kHighestOrder = 200;

/// A resynthesis is held in memory whole.
void require_resynthesis_fits(double rate, double duration);

void require_order_fits(std::size_t order, std::size_t samples, LpcMethod method);
void require_valid(const HoughOptions& options);
/// All that does not depend on the sample rate.
void require_valid(const ResonanceOptions& options);

}  // namespace prismfft::formants
