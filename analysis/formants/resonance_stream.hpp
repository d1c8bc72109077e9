// From samples to the points that vote: an all-pole model of each frame, and its resonances.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "analysis/audio/checks.hpp"
#include "analysis/formants/clipping.hpp"
#include "analysis/formants/hough_search.hpp"
#include "analysis/formants/lpc.hpp"
#include "analysis/formants/poles.hpp"
#include "analysis/formants/sample_queue.hpp"
#include "prismfft/formants.hpp"

namespace prismfft::formants {

/// A model spreads its poles evenly in Hz, so at the full rate few are left for the low octaves.
struct LowerBand {
  double rate;
  double highest;
  double frame_factor;

  bool fits_under(double source_rate) const { return 1.5 * rate <= source_rate; }
};
inline constexpr std::array<LowerBand, 3> kLowerBands{
    {{12000, 4800, 1}, {4000, 1400, 1.5}, {1000, 350, 2.25}}};

class ResonanceStream {
 public:
  ResonanceStream(double rate, const ResonanceOptions& options);

  std::vector<PointFrame> push(std::span<const float> samples);
  /// Throws std::runtime_error if most of the sound was clipped.
  std::vector<PointFrame> finish();

  double duration() const { return intake_.seconds(); }
  /// The length of the frames in which `frequency` is measured.
  double frame_length(double frequency) const;
  /// The share of a frame at `frequency` that does not repeat the frame before it.
  double independence(double frequency) const;

 private:
  struct Band {
    SampleQueue queue;
    FrameSpectrum spectrum;
    PoleFinder poles;
    std::size_t order;
    double lowest;
    double highest;
  };

  void add_band(double rate, double frame, std::size_t order, double highest);
  PointFrame analyse_next_frame();
  void analyse_band(Band& band, PointFrame& frame);

  audio::Intake intake_;
  ResonanceOptions options_;
  ClippingWatch clipping_;
  std::vector<Band> bands_;  ///< from the top down
  std::vector<double> centred_;
  std::size_t frames_ = 0;
};

}  // namespace prismfft::formants
