// Tcheng's bank of damped tuning forks (2014), spaced evenly in pitch. A fork is a point whose
// coordinates are its displacement and its velocity: each sample turns it, shrinks it and pushes
// it, and its squared length is the potential and kinetic energy together.
#pragma once

#include <span>
#include <vector>

#include "analysis/audio/framer.hpp"
#include "analysis/pitch/pitch_frame.hpp"

namespace prismfft::pitch {

inline constexpr audio::FrameLayout kResonatorFrames{44100, 2048, 2048 / 44100.0, false};
inline constexpr double kResonatorLowest = 40;
inline constexpr double kResonatorHighest = 10000;

/// One array for each quantity, padded to whole groups.
struct Forks {
  static constexpr std::size_t kGroup = 64;
  std::vector<float> cosine;  ///< of the turn, times the damping
  std::vector<float> sine;
  std::vector<float> displacement;
  std::vector<float> velocity;
  std::vector<float> energy;  ///< summed over the latest samples
};

/// Drives every fork with the samples, in the CPU's widest vectors.
void drive_forks(Forks& forks, std::span<const float> samples);

class ResonatorBank {
 public:
  ResonatorBank(std::size_t count, double rate);

  std::size_t size() const { return gains_.size(); }
  double frequency(double band) const;
  double bands_per_octave() const;

  /// Each fork's mean energy over these samples. A steady sine of amplitude 1 gives its fork 1.
  std::span<const float> listen(std::span<const float> samples);
  /// Whether the latest energies have a peak that noise would not make.
  bool hears_tone() const;
  /// The best match of the harmonic template to the latest energies.
  PitchFrame match_harmonics(double lowest, double highest) const;

 private:
  Forks forks_;
  std::vector<float> gains_;
  std::vector<float> drive_;
};

}  // namespace prismfft::pitch
