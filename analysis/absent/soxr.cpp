#include "analysis/audio/resampler.hpp"
#include "support/absent.hpp"

namespace prismfft::audio {

Resampler::Resampler(double from_rate, double to_rate, Quality /*quality*/)
    : handle_(nullptr, nullptr), ratio_(1) {
  if (from_rate != to_rate) {
    fail_for_want_of("soxr", fmt::format("resample from {} Hz to {} Hz", from_rate, to_rate));
  }
}

std::span<const float> Resampler::push(std::span<const float> samples) { return samples; }
std::span<const float> Resampler::finish() { return {}; }

}  // namespace prismfft::audio
