#include "analysis/formants/checks.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

namespace prismfft::formants {
namespace {

void require_rising_limits(std::string_view name, std::optional<double> least,
                           std::optional<double> most, double lowest) {
  for (const auto& limit : {least, most}) {
    if (limit) require_within(name, *limit, lowest, 1e9);
  }
  if (least && most && *least >= *most) {
    throw std::invalid_argument(
        fmt::format("the least {} ({}) must be below the greatest ({})", name, *least, *most));
  }
}

}  // namespace

void require_resynthesis_fits(double rate, double duration) {
  constexpr double kMostSamples = 2e8;
  audio::require_rate(rate);
  require_within("length in seconds of a resynthesis", duration, 0,
                 std::floor(kMostSamples / rate));
}

void require_order_fits(std::size_t order, std::size_t samples, LpcMethod method) {
  require_within("order", order, 2, kHighestOrder);
  const std::size_t needed = method == LpcMethod::covariance ? 2 * order : order + 1;
  if (samples >= needed) return;
  throw std::invalid_argument(
      fmt::format("order {} needs frames of at least {} samples, and these have {}: lower the "
                  "order or lengthen the frame",
                  order, needed, samples));
}

void require_valid(const HoughOptions& options) {
  require_within("number of slope bins", options.slope_bins, 4, 2048);
  require_within("number of intercept bins", options.intercept_bins, 4, 2048);
  require_rising_limits("slope", options.min_slope, options.max_slope, -1e9);
  require_rising_limits("intercept", options.min_intercept, options.max_intercept, 0);
  if (options.max_intercept) require_within("greatest intercept", *options.max_intercept, 1, 1e9);
  if (options.threshold) require_within("threshold", *options.threshold, 0, 1e9);
  if (options.peak_size != 3 && options.peak_size != 5) {
    throw std::invalid_argument(
        fmt::format("the peak size must be 3 or 5, not {}", options.peak_size));
  }
}

void require_valid(const ResonanceOptions& options) {
  require_within("order", options.order, 2, kHighestOrder);
  require_within("frame length", options.frame, 0.001, 2);
  require_within("hop", options.hop, 0.0005, 2);
  require_within("dynamic range", options.dynamic_range, 1, 140);
}

}  // namespace prismfft::formants
