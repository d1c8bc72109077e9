#include "analysis/pitch/resonator_bank.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/audio/estimates.hpp"

namespace prismfft::pitch {
namespace {

constexpr double kHarmonicDecay = 0.97;
// The report leaves the damping open. A quarter of a semitone parts neighbouring notes, and the
// floor lets the lowest forks settle in a sixth of a second.
constexpr double kRelativeBandwidth = 0.015;
constexpr double kLeastBandwidth = 2;
constexpr float kToneOverSurround = 25;

}  // namespace

ResonatorBank::ResonatorBank(std::size_t count, double rate) : gains_(count) {
  const std::size_t padded = (count + Forks::kGroup - 1) / Forks::kGroup * Forks::kGroup;
  for (auto* quantity :
       {&forks_.cosine, &forks_.sine, &forks_.displacement, &forks_.velocity, &forks_.energy}) {
    quantity->resize(padded);
  }
  for (std::size_t band = 0; band < count; ++band) {
    const double bandwidth = std::max(kLeastBandwidth, kRelativeBandwidth * frequency(band));
    const double damping = std::exp(-std::numbers::pi * bandwidth / rate);
    const double turn = 2 * std::numbers::pi * frequency(band) / rate;
    forks_.cosine[band] = static_cast<float>(damping * std::cos(turn));
    forks_.sine[band] = static_cast<float>(damping * std::sin(turn));
    gains_[band] = static_cast<float>(4 * (1 - damping) * (1 - damping));
  }
}

double ResonatorBank::bands_per_octave() const {
  return (size() - 1) / std::log2(kResonatorHighest / kResonatorLowest);
}

double ResonatorBank::frequency(double band) const {
  return kResonatorLowest * std::exp2(band / bands_per_octave());
}

std::span<const float> ResonatorBank::listen(std::span<const float> samples) {
  // In silence the forks would die away into denormal numbers, which are many times slower.
  constexpr float kFaintPush = 1e-12F;
  drive_.resize(samples.size());
  std::ranges::transform(samples, drive_.begin(), [](float sample) { return sample + kFaintPush; });
  drive_forks(forks_, drive_);
  for (std::size_t band = 0; band < size(); ++band) {
    forks_.energy[band] *= gains_[band] / std::max<std::size_t>(1, samples.size());
  }
  return std::span(forks_.energy).first(size());
}

bool ResonatorBank::hears_tone() const {
  const auto energy = std::span(forks_.energy).first(size());
  const std::ptrdiff_t top = std::ranges::max_element(energy) - energy.begin();
  const auto reach = static_cast<std::ptrdiff_t>(bands_per_octave() / 2);
  std::vector<float> surround(energy.begin() + std::max<std::ptrdiff_t>(0, top - reach),
                              energy.begin() + std::min(std::ssize(energy), top + reach));
  return energy[top] > 1e-11F &&
         energy[top] > kToneOverSurround * audio::partition_median(surround);
}

PitchFrame ResonatorBank::match_harmonics(double lowest, double highest) const {
  if (!hears_tone()) return {};
  // Half the pitch matches only 3% worse. Reading the peaks alone, each a fork wider on both sides,
  // keeps their skirts and the rounding of harmonics to forks from outweighing that.
  constexpr float kBesidePeak = 0.995F;
  const std::vector<float>& energy = forks_.energy;
  std::vector<float> peaks(size());
  for (std::size_t band = 1; band + 1 < size(); ++band) {
    if (energy[band] <= energy[band - 1] || energy[band] < energy[band + 1]) continue;
    peaks[band] = energy[band];
    peaks[band + 1] = kBesidePeak * energy[band];
    peaks[band - 1] = std::max(peaks[band - 1], peaks[band + 1]);
  }
  std::vector<float> match(size());
  double weight = 1;
  for (int harmonic = 1; harmonic <= kResonatorHighest / kResonatorLowest; ++harmonic) {
    const auto shift =
        static_cast<std::size_t>(std::lround(bands_per_octave() * std::log2(harmonic)));
    const auto harmonic_weight = static_cast<float>(weight);
    for (std::size_t band = 0; band + shift < size(); ++band) {
      match[band] += harmonic_weight * peaks[band + shift];
    }
    weight *= kHarmonicDecay;
  }
  PitchFrame best;
  for (std::size_t band = 0; band < size(); ++band) {
    const double loudness = std::sqrt(match[band]);
    if (loudness > best.loudness && frequency(band) >= lowest && frequency(band) <= highest) {
      best = {.frequency = frequency(band), .confidence = 1, .loudness = loudness};
    }
  }
  return best;
}

}  // namespace prismfft::pitch
