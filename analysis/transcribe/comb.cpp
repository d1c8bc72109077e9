#include "analysis/transcribe/comb.hpp"

#include <algorithm>

#include "analysis/pitch/naming.hpp"

namespace prismfft::transcribe {
namespace {

/// Of a value that is not negative. std::lround would be a call into the library.
int nearest_whole(float value) { return (static_cast<int>(2 * value) + 1) / 2; }

}  // namespace

Comb::Comb(double pitch, double a4)
    : spacing_(static_cast<float>(pitch::frequency_of(pitch, a4) / kBinWidth)) {
  if (pitch == 0) return;
  size_ = std::min(kMostTeeth, static_cast<std::size_t>(0.98F * (kSpectrumBins - 2) / spacing_));
}

float Comb::peak(const HeardFrame& frame, std::size_t tooth) const {
  const float centre = (tooth + 1) * spacing_;
  const float reach = std::max(0.5F, 0.012F * centre);
  const auto bin_at = [&](float place) { return &frame.spectrum[nearest_whole(place)]; };
  return *std::max_element(bin_at(centre - reach), bin_at(centre + reach) + 1);
}

float Comb::valley(const HeardFrame& frame, std::size_t tooth) const {
  const auto at = [&](float share) {
    return frame.spectrum[nearest_whole((tooth + share) * spacing_)];
  };
  return (at(0.35F) + at(0.5F) + at(0.65F)) / 3;
}

float Comb::strength(const HeardFrame& frame, const Comb& other) const {
  float all = 0;
  float own = 0;
  for (std::size_t tooth = 0; tooth < size_; ++tooth) {
    const float centre = (tooth + 1) * spacing_;
    const int nearest = std::max(1, nearest_whole(centre / other.spacing_));
    const float amplitude = peak(frame, tooth);
    all += amplitude;
    if (std::abs(centre - nearest * other.spacing_) > 1.5F + 0.02F * centre) own += amplitude;
  }
  return own > 0 ? own : all;
}

}  // namespace prismfft::transcribe
