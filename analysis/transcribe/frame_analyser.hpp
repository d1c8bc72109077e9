// Each frame's spectrum and pitch. The pitch is the costly part, so it is measured in every other
// frame, and in between only where it is changing.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "analysis/audio/framer.hpp"
#include "analysis/audio/hann_spectrum.hpp"
#include "analysis/pitch/harmonic_estimator.hpp"
#include "analysis/transcribe/history.hpp"
#include "prismfft/transcribe.hpp"

namespace prismfft::transcribe {

class FrameAnalyser {
 public:
  using Sink = std::function<void(const HeardFrame&)>;

  FrameAnalyser(double rate, const Options& options, Sink sink);
  FrameAnalyser(const FrameAnalyser&) = delete;
  FrameAnalyser& operator=(const FrameAnalyser&) = delete;

  void push(std::span<const float> samples) { framer_.push(samples); }
  void finish();

 private:
  void hear(std::span<const float> samples);
  void measure_levels(std::span<const float> samples, HeardFrame& frame);
  bool dozes_through(float peak);
  void measure_pitch(std::span<const float> samples, HeardFrame& frame);

  double a4_;
  Sink sink_;
  pitch::HarmonicEstimator estimator_;
  audio::Framer framer_;
  audio::HannSpectrum fine_{kSpectrumWindow};
  audio::HannSpectrum quick_{kSpectrumWindow / 2};
  float recent_peak_ = 0;
  float measured_peak_ = 0;
  std::int64_t unclear_ = 0;  ///< measurements in a row
  std::int64_t dozed_ = 0;
  HeardFrame last_;
  std::optional<HeardFrame> between_;
  std::vector<float> between_samples_;
};

}  // namespace prismfft::transcribe
