#include "analysis/pitch/partials.hpp"

#include <algorithm>
#include <cmath>

namespace prismfft::pitch {
namespace {

constexpr double kHighestPartial = 9000;
constexpr float kLeastProminence = 4;
constexpr float kPartialRange = 1e-3F;  // 60 dB below the strongest
constexpr float kSilentAmplitude = 3e-6F;

}  // namespace

float audibility(float frequency) {
  constexpr float kCorner = 100;
  return frequency * frequency / (frequency * frequency + kCorner * kCorner);
}

PartialFinder::PartialFinder(std::size_t length, double source_rate) : spectrum_(length) {
  const double top = std::min(kHighestPartial, 0.48 * source_rate);
  magnitudes_.resize(static_cast<std::size_t>(top / bin_width()) + 2);
  for (std::size_t bin = 0; bin < magnitudes_.size(); ++bin) {
    audibility_.push_back(bin < 2 ? 0 : audibility(bin * bin_width()));
  }
  summits_.resize(magnitudes_.size());
  valley_sums_.resize(magnitudes_.size() + 2);
}

// Free of branches, since the turns of a noisy spectrum cannot be predicted.
void PartialFinder::find_turning_points() {
  const std::vector<float>& level = magnitudes_;
  std::size_t count = 0;
  for (unsigned bin = 2; bin + 1 < level.size(); ++bin) {
    summits_[count] = bin;
    count += static_cast<int>(level[bin] > level[bin - 1]) & (level[bin] >= level[bin + 1]);
  }
  summit_count_ = count;
  count = 0;
  for (unsigned bin = 1; bin + 1 < level.size(); ++bin) {
    valley_sums_[count + 1] = level[bin];
    const bool falls = bin == 1 || level[bin] <= level[bin - 1];
    count += static_cast<int>(falls) & (level[bin] < level[bin + 1]);
  }
  if (count == summit_count_) valley_sums_[count + 1] = level.back();
  for (std::size_t i = 0; i <= summit_count_; ++i) valley_sums_[i + 1] += valley_sums_[i];
}

// Valleys follow coloured noise, yet stay low between the close harmonics of a bass note.
float PartialFinder::floor_at(std::size_t summit) const {
  constexpr std::size_t kEachSide = 5;
  // Equal numbers on both sides, so that a slope such as rumble's does not lower the floor.
  const std::size_t reach = std::min(kEachSide, summit + 2);
  const std::size_t first = summit + 1 - std::min(reach, summit + 1);
  const std::size_t last = std::min(summit + 1 + reach, summit_count_ + 1);
  return static_cast<float>(valley_sums_[last] - valley_sums_[first]) / (last - first);
}

std::span<const Partial> PartialFinder::find(std::span<const float> frame) {
  spectrum_.measure(frame, magnitudes_);
  find_turning_points();
  float strongest = 0;
  for (std::size_t i = 0; i < summit_count_; ++i) {
    strongest = std::max(strongest, magnitudes_[summits_[i]] * audibility_[summits_[i]]);
  }
  const float faintest = std::max(kSilentAmplitude, strongest * kPartialRange);
  partials_.clear();
  for (std::size_t i = 0; i < summit_count_; ++i) {
    const unsigned bin = summits_[i];
    const float top = magnitudes_[bin];
    if (top < faintest) continue;
    const float floor = std::max(floor_at(i), top * 1e-4F);
    if (top < kLeastProminence * floor) continue;
    // Both formulas are exact for a steady sinusoid under a Hann window, to within 1% for the gain.
    const float below = magnitudes_[bin - 1];
    const float above = magnitudes_[bin + 1];
    const float offset = 2 * (above - below) / (below + 2 * top + above);
    const float amplitude = top * (1 + 0.7F * offset * offset);
    partials_.push_back({(bin + offset) * bin_width(), amplitude, amplitude / floor});
  }
  return partials_;
}

float PartialFinder::audible_power() const {
  float sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t bin = 0; bin < magnitudes_.size(); ++bin) {
    const float audible = magnitudes_[bin] * audibility_[bin];
    sum += audible * audible;
  }
  constexpr float kHannNoiseBandwidth = 1.5F;
  return sum / kHannNoiseBandwidth;
}

}  // namespace prismfft::pitch
