#include "analysis/transcribe/frame_analyser.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/pitch/naming.hpp"

namespace prismfft::transcribe {
namespace {

// A frame this far below the last few seconds' strongest partial holds only echo and room noise.
constexpr float kInaudibleShare = 0.003F;
constexpr float kPeakMemory = 0.997F;
constexpr double kSteadySemitones = 0.7;
constexpr double kUnclearConfidence = 0.6;
// In measurements of the pitch.
constexpr int kUnclearBeforeDozing = 20;
constexpr int kLongestDoze = 5;

std::span<const float> middle_of(std::span<const float> samples, std::size_t length) {
  length = std::min(length, samples.size());
  return samples.subspan((samples.size() - length) / 2, length);
}

void measure_middle(audio::HannSpectrum& spectrum, std::span<const float> samples,
                    std::span<float> amplitudes) {
  spectrum.measure(middle_of(samples, spectrum.length()), amplitudes);
  // The first two bins hold any constant offset.
  amplitudes[0] = amplitudes[1] = 0;
}

}  // namespace

FrameAnalyser::FrameAnalyser(double rate, const Options& options, Sink sink)
    : a4_(options.a4),
      sink_(std::move(sink)),
      estimator_(rate, {.lowest = options.lowest, .highest = options.highest},
                 pitch::HarmonicEstimator::Anchor::centre),
      framer_(rate, {pitch::kAnalysisRate, estimator_.frame_length(), 1 / kFramesInSecond},
              [this](double, std::span<const float> samples) { hear(samples); }) {}

void FrameAnalyser::measure_levels(std::span<const float> samples, HeardFrame& frame) {
  constexpr std::array<int, kLevelBands + 1> kEdges{2, 9, 18, 36, 64, 110, kSpectrumBins / 2};
  std::array<float, kEdges.back()> amplitudes{};
  measure_middle(quick_, samples, amplitudes);
  float total = 0;
  for (std::size_t band = 0; band < kLevelBands; ++band) {
    const float* first = amplitudes.data() + kEdges[band];
    const float power =
        std::inner_product(first, first + kEdges[band + 1] - kEdges[band], first, 0.0F);
    frame.bands[band] = std::sqrt(power);
    total += power;
  }
  frame.level = std::sqrt(total);
}

// Noise is the costliest thing to search, so a long stretch of it is only looked into now and then.
bool FrameAnalyser::dozes_through(float peak) {
  const bool dozes = unclear_ >= kUnclearBeforeDozing && last_.pitch == 0 &&
                     peak < 2 * measured_peak_ && ++dozed_ % kLongestDoze != 0;
  if (!dozes) measured_peak_ = peak;
  return dozes;
}

void FrameAnalyser::measure_pitch(std::span<const float> samples, HeardFrame& frame) {
  const float peak = std::ranges::max(frame.spectrum);
  recent_peak_ = std::max(peak, recent_peak_ * kPeakMemory);
  if (peak <= kInaudibleShare * recent_peak_ || dozes_through(peak)) return;
  // Longer windows blur the changes of note, so only sound with bass in it gets them.
  const auto has_below = [&](double hertz) {
    const auto bins = std::span(frame.spectrum).first(static_cast<std::size_t>(hertz / kBinWidth));
    return std::ranges::max(bins) > 0.08F * peak;
  };
  const std::size_t length = kSpectrumWindow * (has_below(70) ? 4 : has_below(175) ? 2 : 1);
  const pitch::PitchFrame heard = estimator_.estimate(middle_of(samples, length));
  frame.pitch = heard.frequency > 0 ? pitch::midi_of(heard.frequency, a4_) : 0;
  frame.confidence = heard.confidence;
  unclear_ = heard.confidence < kUnclearConfidence ? unclear_ + 1 : 0;
}

void FrameAnalyser::hear(std::span<const float> samples) {
  HeardFrame frame;
  measure_middle(fine_, samples, frame.spectrum);
  measure_levels(samples, frame);
  if (!between_) {
    between_ = frame;
    between_samples_.assign(samples.begin(), samples.end());
    return;
  }
  measure_pitch(samples, frame);
  if (std::abs(frame.pitch - last_.pitch) < kSteadySemitones) {
    between_->pitch = (frame.pitch + last_.pitch) / 2;
    between_->confidence = (frame.confidence + last_.confidence) / 2;
  } else {
    measure_pitch(between_samples_, *between_);
  }
  sink_(*between_);
  between_.reset();
  sink_(last_ = frame);
}

void FrameAnalyser::finish() {
  framer_.finish();
  if (!between_) return;
  measure_pitch(between_samples_, *between_);
  sink_(*between_);
  between_.reset();
}

}  // namespace prismfft::transcribe
