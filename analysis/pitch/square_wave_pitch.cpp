#include "analysis/pitch/square_wave_pitch.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "analysis/audio/estimates.hpp"

namespace prismfft::pitch {
namespace {

constexpr double kStopOverPass = 1000.0 / 720;
constexpr double kRateOverPass = 2400.0 / 720;
constexpr int kLowPassReach = 24;
// Noise stays under this multiple of the median line nearby.
constexpr double kLineOverMedian = 6;
constexpr std::ptrdiff_t kNearbyLines = 40;
// The uncorrected 11th harmonic of a wave can alias onto sound below the band, at 1/11 of its size.
constexpr double kLineOverLevel = 0.15;

SquareWaveSetup band_setup(double low, double high, double resolution) {
  const double rate = kRateOverPass * high;
  // The paper's 2,048 samples at 2,400 Hz make each line a little wider than its step of 1 Hz.
  const auto length = static_cast<std::size_t>(std::lround(2048.0 / 2400 * rate / resolution));
  return {rate, length, even_lines(low, high, resolution), kStopOverPass * high};
}

/// A sinc under a Blackman window, cut off midway between pass and stop.
std::vector<float> band_low_pass() {
  const double cutoff = (1 + kStopOverPass) / kRateOverPass;  // 1 is half the rate
  std::vector<float> taps;
  for (int i = -kLowPassReach; i <= kLowPassReach; ++i) {
    const double x = std::numbers::pi * i;
    const double window =
        0.42 + 0.5 * std::cos(x / kLowPassReach) + 0.08 * std::cos(2 * x / kLowPassReach);
    taps.push_back(static_cast<float>(window * (i == 0 ? cutoff : std::sin(cutoff * x) / x)));
  }
  return taps;
}

}  // namespace

SquareWavePitch::SquareWavePitch(double low, double high, double resolution)
    : setup_(band_setup(low, high, resolution)), transform_(setup_), low_pass_(band_low_pass()) {}

audio::FrameLayout SquareWavePitch::layout() const {
  return {setup_.rate, setup_.length + low_pass_.size() - 1, setup_.length / setup_.rate / 4};
}

std::vector<double> SquareWavePitch::spectrum(std::span<const float> frame) const {
  std::vector<double> filtered(setup_.length);
  for (std::size_t i = 0; i < filtered.size(); ++i) {
    filtered[i] = std::inner_product(low_pass_.begin(), low_pass_.end(), frame.begin() + i, 0.0F);
  }
  const double mean = std::reduce(filtered.begin(), filtered.end()) / filtered.size();
  for (double& sample : filtered) sample -= mean;
  std::vector<double> amplitudes;
  for (const auto& line : transform_(std::span<const double>(filtered))) {
    amplitudes.push_back(std::hypot(line.even, line.odd) * std::numbers::pi / 2 / setup_.length);
  }
  return amplitudes;
}

PitchFrame SquareWavePitch::estimate(std::span<const float> frame) const {
  const double level = level_of(frame);
  std::vector<double> lines = spectrum(frame);
  const std::ptrdiff_t best = std::ranges::max_element(lines) - lines.begin();
  const double top = lines[best];
  double frequency = frequencies()[best];
  if (best > 0 && best + 1 < std::ssize(lines) && top > lines[best - 1]) {
    const double step = frequencies()[1] - frequencies()[0];
    frequency += step * audio::parabola_shift(lines[best - 1], top, lines[best + 1]);
  }
  const auto first = lines.begin() + std::max<std::ptrdiff_t>(0, best - kNearbyLines);
  const auto last = lines.begin() + std::min(std::ssize(lines), best + kNearbyLines);
  const double median = audio::partition_median(std::span(first, last));
  if (top <= std::max({kLineOverMedian * median, kLineOverLevel * level, 1e-6})) return {};
  return {.frequency = frequency, .confidence = 1 - median / top, .loudness = top};
}

}  // namespace prismfft::pitch
