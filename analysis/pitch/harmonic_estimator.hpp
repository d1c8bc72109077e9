// The default method on one frame. It takes the shortest window that gives a clear answer, so high
// notes are followed quickly while low or noisy ones get the resolution that they need.
#pragma once

#include <span>
#include <vector>

#include "analysis/pitch/harmonic_fit.hpp"
#include "analysis/pitch/pitch_frame.hpp"

namespace prismfft::pitch {

struct HarmonicSearch {
  double lowest = 26.5;   ///< Hz: a flat A0. The longest window holds about five periods of it.
  double highest = 4400;  ///< Hz: a sharp C8
  /// Seconds, rounded up to 23, 46, 93 or 186 ms. Longer hears more in noise; shorter follows
  /// faster playing.
  double shortest_window = 0.04;
  double longest_window = 0;  ///< seconds, if longer than `lowest` needs
};

class HarmonicEstimator {
 public:
  /// Where the shorter windows lie in a frame. Live sound wants its newest samples.
  enum class Anchor { centre, end };

  HarmonicEstimator(double source_rate, const HarmonicSearch& options, Anchor anchor);

  /// In samples at kAnalysisRate.
  std::size_t frame_length() const { return finders_.back().length(); }
  /// Leaves `time` at 0. The frame may be shorter than frame_length(), down to the shortest window.
  PitchFrame estimate(std::span<const float> frame);

 private:
  struct Fit : HarmonicSeries {
    std::span<const float> window;
  };

  std::span<const float> part_of(std::span<const float> frame, std::size_t length) const;

  Fit fit(PartialFinder& finder, std::span<const float> samples);
  Fit fit_burst(std::span<const float> burst);
  Fit fit_ladder(std::span<const float> frame);

  double source_rate_;
  HarmonicSearch options_;
  Anchor anchor_;
  std::vector<PartialFinder> finders_;  ///< each twice as long as the one before
  HarmonicFitter fitter_;
};

}  // namespace prismfft::pitch
