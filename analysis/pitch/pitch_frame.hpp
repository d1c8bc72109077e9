// What each pitch method says of one frame.
#pragma once

#include <span>

namespace prismfft::pitch {

struct PitchFrame {
  double time = 0;        ///< of the frame's centre, in seconds
  double frequency = 0;   ///< Hz; 0 where there is no pitch
  double confidence = 0;  ///< 0 to 1; clean notes are above 0.8
  double loudness = 0;    ///< how much of the pitched sound there is, as an amplitude
  /// 1 if the sound fills its window evenly. Near 0 at an onset or an end, which bends the pitch.
  double steadiness = 1;
  /// The confidence by tall partials alone. Noise gets a pitch in one frame of twenty, but this
  /// low.
  double certainty = 1;
};

/// The RMS of samples about their mean.
double level_of(std::span<const float> samples);

}  // namespace prismfft::pitch
