// Pitch as the strongest line of the square-wave transform, after the paper's low-pass and
// downsampling. Its figures scale with the band: pass to 720 Hz, stop at 1 kHz, sample at 2,400 Hz.
#pragma once

#include "analysis/audio/framer.hpp"
#include "analysis/pitch/pitch_frame.hpp"
#include "analysis/pitch/square_wave.hpp"

namespace prismfft::pitch {

inline constexpr double kSquareWaveLowest = 100;
inline constexpr double kSquareWaveHighest = 720;

class SquareWavePitch {
 public:
  SquareWavePitch(double low, double high, double resolution);

  audio::FrameLayout layout() const;
  const std::vector<double>& frequencies() const { return setup_.frequencies; }
  /// The amplitude at each of frequencies().
  std::vector<double> spectrum(std::span<const float> frame) const;
  PitchFrame estimate(std::span<const float> frame) const;

 private:
  SquareWaveSetup setup_;
  SquareWaveTransform transform_;
  std::vector<float> low_pass_;
};

}  // namespace prismfft::pitch
