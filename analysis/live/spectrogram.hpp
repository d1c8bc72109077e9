// Spectra on a scale of pitch, and their heat colours.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "support/image.hpp"

namespace prismfft::live {

/// Four bands to the semitone, from C1 to C9.
inline constexpr int kSpectrumLowestNote = 24;
inline constexpr int kBandsPerOctave = 48;
inline constexpr int kSpectrumBands = 8 * kBandsPerOctave;

/// Amplitudes, rising in pitch.
using SpectrumColumn = std::array<float, kSpectrumBands>;

SpectrumColumn spectrum_column(std::span<const float> magnitudes, float bin_width);
/// Keeps the greater of each band, so that thinning loses no line.
void merge_column(SpectrumColumn& into, const SpectrumColumn& other);

inline constexpr int kHeatSteps = 11;
/// 0 to 10, in steps of 6 dB up to `loudest`, so that soft sound shows as well as loud.
int heat_of(float amplitude, float loudest);
/// Red, green and blue, each 0 to 5: black through red and yellow to white.
std::array<int, 3> heat_colour(int heat);

/// Holds a sound of any length, by halving its time scale whenever it is full.
class SpectrogramPicture {
 public:
  explicit SpectrogramPicture(double seconds_per_column) : step_(seconds_per_column) {}
  void add(const SpectrumColumn& column);
  /// With the Cs marked at the left and seconds below.
  image::Image draw() const;

 private:
  double step_;
  std::size_t added_ = 0;
  std::size_t merged_ = 1;  ///< added columns in each stored one
  std::vector<SpectrumColumn> columns_;
};

}  // namespace prismfft::live
