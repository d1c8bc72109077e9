#include "analysis/audio/hann_spectrum.hpp"

#include <cmath>
#include <numbers>

namespace prismfft::audio {

HannSpectrum::HannSpectrum(std::size_t length)
    : plan_(length), window_(length), windowed_(length), bins_(plan_.bins()) {
  // Turning a phasor is far cheaper than a cosine a sample, and a batch does this for each file.
  const auto turn = std::polar(1.0, 2 * std::numbers::pi / length);
  std::complex<double> phasor = 1;
  for (float& weight : window_) {
    weight = static_cast<float>((1 - phasor.real()) * 2 / length);
    phasor *= turn;
  }
}

void HannSpectrum::measure(std::span<const float> frame, std::span<float> amplitudes) {
#pragma omp simd
  for (std::size_t i = 0; i < window_.size(); ++i) windowed_[i] = frame[i] * window_[i];
  plan_.forward(windowed_, bins_);
  const auto* parts = reinterpret_cast<const float*>(bins_.data());
#pragma omp simd
  for (std::size_t k = 0; k < amplitudes.size(); ++k) {
    amplitudes[k] = std::sqrt(parts[2 * k] * parts[2 * k] + parts[2 * k + 1] * parts[2 * k + 1]);
  }
}

}  // namespace prismfft::audio
