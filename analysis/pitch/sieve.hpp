// The overtone sieve of Gray, McKnight and Wood (1996): the peaks of an unwindowed 1024-point QFT
// at 10 kHz are interpolated, sifted into notes and overtones, and tuned by the highest overtone.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "analysis/audio/framer.hpp"
#include "prismfft/fft.hpp"

namespace prismfft::pitch {

inline constexpr audio::FrameLayout kSieveFrames{10000, 1024, 0.1024, false};
inline constexpr double kSieveBinWidth = kSieveFrames.rate / kSieveFrames.length;
inline constexpr double kSieveLowest = 80;
inline constexpr double kSieveHighest = 2534;

enum class Interpolation { lagrange, hermite };

/// How far a frequency lies from the nearest tempered note, as a share of the gap to the next one
/// on that side.
double tuning_quality(double frequency, double a4);
/// The quality that an overtone of a note in tune has; overtone 0 is the fundamental.
double inherent_error(int overtone);
/// The frequency of an overtone, less its inherent error.
double corrected_overtone(double frequency, int overtone);

struct SievePeak {
  double frequency;
  double magnitude;  ///< the frame's highest is 1
};

struct SievedNote {
  SievePeak fundamental;
  int overtones = 0;
  double strength = 0;  ///< the magnitudes of the fundamental and overtones together
  int tuning_overtone = 0;
  double tuning_frequency = 0;

  /// The fundamental's nearest note, moved by the quality of the tuning overtone.
  double tuned_frequency(double a4) const;
};

/// `peaks` rise in frequency, and so do the notes.
std::vector<SievedNote> sift(std::span<const SievePeak> peaks, double lowest, double highest);

class Sieve {
 public:
  explicit Sieve(Interpolation interpolation);
  std::vector<SievePeak> peaks(std::span<const float> frame);

 private:
  Interpolation interpolation_;
  RealPlan<double> plan_;
  std::vector<double> samples_;
  std::vector<std::complex<double>> spectrum_;
  std::vector<double> magnitudes_;
};

}  // namespace prismfft::pitch
