// The amplitude spectrum of frames of one length, under a Hann window.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "prismfft/fft.hpp"

namespace prismfft::audio {

class HannSpectrum {
 public:
  explicit HannSpectrum(std::size_t length);

  std::size_t length() const { return window_.size(); }
  /// Fills in the lowest bins. A sinusoid in the middle of a bin gives its own amplitude.
  void measure(std::span<const float> frame, std::span<float> amplitudes);

 private:
  RealPlan<float> plan_;
  std::vector<float> window_;
  std::vector<float> windowed_;
  std::vector<std::complex<float>> bins_;
};

}  // namespace prismfft::audio
