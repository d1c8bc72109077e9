#include "analysis/pitch/pitch_frame.hpp"

#include <algorithm>
#include <cmath>

namespace prismfft::pitch {

double level_of(std::span<const float> samples) {
  if (samples.empty()) return 0;
  // Measuring from the first sample keeps an offset from swamping single precision.
  const float origin = samples.front();
  float sum = 0;
  float squares = 0;
#pragma omp simd reduction(+ : sum, squares)
  for (std::size_t i = 0; i < samples.size(); ++i) {
    sum += samples[i] - origin;
    squares += (samples[i] - origin) * (samples[i] - origin);
  }
  const double mean = static_cast<double>(sum) / samples.size();
  return std::sqrt(std::max(0.0, static_cast<double>(squares) / samples.size() - mean * mean));
}

}  // namespace prismfft::pitch
