#include "analysis/chords/note_network.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

namespace prismfft::chords {
namespace {

constexpr int kLowestChordNote = 24;
constexpr int kHighestChordNote = 108;
// The semitones below and above a note that the network sees.
constexpr int kViewBelow = 28;
constexpr int kViewAbove = 43;
constexpr std::size_t kInputs = 2 * (kViewBelow + 1 + kViewAbove) + 2;
constexpr std::size_t kFirstWidth = 56;
constexpr std::size_t kSecondWidth = 24;

// A layer is a row of weights for each input, then a row of biases; in units of 1/32.
constexpr std::array<std::int8_t, (kInputs + 1) * kFirstWidth + (kFirstWidth + 1) * kSecondWidth +
                                      kSecondWidth + 1>
    kStoredWeights{
#include "analysis/chords/note_weights.inc"
    };

const std::vector<float>& network_weights() {
  static const std::vector<float> weights = [] {
    std::vector<float> scaled(kStoredWeights.begin(), kStoredWeights.end());
    for (float& weight : scaled) weight /= 32;
    return scaled;
  }();
  return weights;
}

/// Moves `weights` on to the next layer.
template <std::size_t Width>
std::array<float, Width> apply_layer(std::span<const float> inputs, const float*& weights) {
  std::array<float, Width> sums{};
  for (const float input : inputs) {
    if (input != 0) {
      for (std::size_t unit = 0; unit < Width; ++unit) sums[unit] += input * weights[unit];
    }
    weights += Width;
  }
  for (float& sum : sums) sum += *weights++;
  return sums;
}

template <std::size_t Width>
std::array<float, Width> rectified(std::array<float, Width> values) {
  for (float& value : values) value = std::max(value, 0.0F);
  return values;
}

float note_chance(const SemitoneProfile& profile, int note, std::size_t window) {
  std::array<float, kInputs> inputs{};
  const int last = std::min(note + kViewAbove, kMidiNotes - 1);
  for (int other = std::max(0, note - kViewBelow); other <= last; ++other) {
    inputs[2 * (other - note + kViewBelow)] = profile.level[other];
    inputs[2 * (other - note + kViewBelow) + 1] = profile.detune[other];
  }
  inputs[kInputs - 2] = static_cast<float>(note - 60) / 24;
  inputs[kInputs - 1] = std::log2(static_cast<float>(window) / 8192);
  const float* weights = network_weights().data();
  const auto first = rectified(apply_layer<kFirstWidth>(inputs, weights));
  const auto second = rectified(apply_layer<kSecondWidth>(first, weights));
  return 1 / (1 + std::exp(-apply_layer<1>(second, weights).front()));
}

// `window` is the frame's length in samples, from 2,048 to 8,192.
NoteChances note_chances(const SemitoneProfile& profile, std::size_t window) {
  NoteChances chances{};
  const auto& level = profile.level;
  for (int note = kLowestChordNote; note <= kHighestChordNote; ++note) {
    // A bass note may lack its fundamental, but then has its next two harmonics.
    if (level[note] > 0 || (level[note + 12] > 0 && level[note + 19] > 0)) {
      chances[note] = note_chance(profile, note, window);
    }
  }
  return chances;
}

}  // namespace

NoteFrame hear_notes(pitch::PartialFinder& finder, std::span<const float> frame, double a4) {
  const auto partials = finder.find(frame);
  double tonal_power = 0;
  for (const pitch::Partial& partial : partials) {
    constexpr float kBeyondNoise = 12;
    const double audible = partial.amplitude * pitch::audibility(partial.frequency);
    if (partial.prominence > kBeyondNoise) tonal_power += audible * audible;
  }
  constexpr double kLeastTonalShare = 0.1;
  if (tonal_power <= kLeastTonalShare * finder.audible_power()) return {};
  return {0, std::sqrt(tonal_power), note_chances(semitone_profile(partials, a4), frame.size())};
}

}  // namespace prismfft::chords
