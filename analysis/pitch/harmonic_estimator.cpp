#include "analysis/pitch/harmonic_estimator.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace prismfft::pitch {
namespace {

constexpr std::size_t kShortestPitchWindow = 512;
constexpr std::size_t kShortestBurst = 256;
constexpr std::size_t kLongestBurst = 2048;
// A Hann window parts harmonics that are this many bins apart.
constexpr double kResolvedBins = 4.5;
constexpr double kClearConfidence = 0.9;
constexpr double kVoicedConfidence = 0.4;
constexpr double kShortWindowHandicap = 0.95;
constexpr double kQuietCentre = 0.03;

double steadiness_of(std::span<const float> window) {
  const double first = level_of(window.first(window.size() / 8));
  const double last = level_of(window.last(window.size() / 8));
  return first == last ? 1 : std::min(first, last) / std::max(first, last);
}

}  // namespace

HarmonicEstimator::HarmonicEstimator(double source_rate, const HarmonicSearch& options,
                                     Anchor anchor)
    : source_rate_(source_rate), options_(options), anchor_(anchor) {
  std::size_t length = kShortestPitchWindow;
  while (length < options.shortest_window * kAnalysisRate) length *= 2;
  finders_.emplace_back(length, source_rate);
  while (kResolvedBins * finders_.back().bin_width() > options.lowest ||
         length < options.longest_window * kAnalysisRate) {
    finders_.emplace_back(length *= 2, source_rate);
  }
}

std::span<const float> HarmonicEstimator::part_of(std::span<const float> frame,
                                                  std::size_t length) const {
  const std::size_t spare = frame.size() - length;
  return frame.subspan(anchor_ == Anchor::centre ? spare / 2 : spare, length);
}

HarmonicEstimator::Fit HarmonicEstimator::fit(PartialFinder& finder,
                                              std::span<const float> samples) {
  const auto window = part_of(samples, finder.length());
  const auto partials = finder.find(window);
  const double lowest = std::max(options_.lowest, kResolvedBins * finder.bin_width());
  return {
      fitter_.fit(partials, finder.bin_width(), finder.audible_power(), lowest, options_.highest),
      window};
}

// The abrupt ends of a sound inside a window make ripples that look like harmonics.
HarmonicEstimator::Fit HarmonicEstimator::fit_burst(std::span<const float> burst) {
  if (burst.size() < kShortestBurst) return {};
  PartialFinder finder(std::bit_floor(burst.size()), source_rate_);
  return fit(finder, burst);
}

HarmonicEstimator::Fit HarmonicEstimator::fit_ladder(std::span<const float> frame) {
  Fit best;
  for (PartialFinder& finder : finders_) {
    if (finder.length() > frame.size()) break;
    const Fit series = fit(finder, frame);
    if (series.confidence > kShortWindowHandicap * best.confidence) best = series;
    // The unresolved harmonics of a bass note can pass for one low partial, so look again.
    const bool well_resolved = best.frequency > 2 * kResolvedBins * finder.bin_width();
    if (best.confidence > kClearConfidence && well_resolved) break;
  }
  return best;
}

PitchFrame HarmonicEstimator::estimate(std::span<const float> frame) {
  // A long window reaches sound that is not there yet, or no longer.
  if (level_of(part_of(frame, finders_.front().length())) <= kQuietCentre * level_of(frame)) {
    return {};
  }
  const auto sounds = [](float sample) { return sample != 0; };
  const std::span sounding(std::ranges::find_if(frame, sounds),
                           std::find_if(frame.rbegin(), frame.rend(), sounds).base());
  const bool is_burst = frame.front() == 0 && frame.back() == 0 && sounding.size() < kLongestBurst;
  const Fit best = is_burst ? fit_burst(sounding) : fit_ladder(frame);
  if (best.confidence < kVoicedConfidence) return {.confidence = best.confidence};
  return {.frequency = best.frequency,
          .confidence = best.confidence,
          .loudness = best.loudness,
          .steadiness = steadiness_of(best.window),
          .certainty = best.certainty};
}

}  // namespace prismfft::pitch
