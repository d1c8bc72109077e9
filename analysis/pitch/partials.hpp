// The sinusoids that stand out of a frame's spectrum. Pitch and chords are both read from them.
#pragma once

#include <span>
#include <vector>

#include "analysis/audio/hann_spectrum.hpp"

namespace prismfft::pitch {

/// The default methods resample to this rate, which keeps the second harmonic of C8.
inline constexpr double kAnalysisRate = 22050;

struct Partial {
  float frequency;
  float amplitude;   ///< of the sinusoid; full scale is 1
  float prominence;  ///< over the valleys around it; a peak of noise seldom reaches 6
};

/// Hearing's loss of bass, as a gain. It keeps rumble and hum from outweighing a note.
float audibility(float frequency);

class PartialFinder {
 public:
  /// Frames are `length` samples at kAnalysisRate, of a sound that was sampled at `source_rate`.
  PartialFinder(std::size_t length, double source_rate);

  std::size_t length() const { return spectrum_.length(); }
  float bin_width() const { return static_cast<float>(kAnalysisRate / length()); }

  /// In rising frequency, and valid until the next call.
  std::span<const Partial> find(std::span<const float> frame);

  /// Of the latest frame: the amplitude at each bin under a Hann window.
  std::span<const float> magnitudes() const { return magnitudes_; }
  /// Of the latest frame: the sum of squared audible amplitudes, noise included.
  float audible_power() const;

 private:
  void find_turning_points();
  float floor_at(std::size_t summit) const;

  audio::HannSpectrum spectrum_;
  std::vector<float> magnitudes_;
  std::vector<float> audibility_;
  std::vector<unsigned> summits_;    ///< bins; summit i lies between valleys i and i + 1
  std::vector<double> valley_sums_;  ///< of the valleys before each
  std::size_t summit_count_ = 0;
  std::vector<Partial> partials_;
};

}  // namespace prismfft::pitch
