#include "analysis/pitch/methods.hpp"

#include <algorithm>

#include "analysis/audio/checks.hpp"
#include "analysis/pitch/harmonic_estimator.hpp"
#include "analysis/pitch/resonator_bank.hpp"
#include "analysis/pitch/sieve.hpp"
#include "analysis/pitch/square_wave_pitch.hpp"

namespace prismfft::pitch {
namespace {

/// The options with both ends of the range filled in.
NoteOptions with_pitch_range(NoteOptions options) {
  std::pair own{HarmonicSearch().lowest, HarmonicSearch().highest};
  if (options.method == PitchMethod::harmonic) {
    own = {own.first * options.a4 / 440, own.second * options.a4 / 440};
  } else if (options.method == PitchMethod::square_wave) {
    own = {kSquareWaveLowest, kSquareWaveHighest};
  } else if (options.method == PitchMethod::resonator) {
    own = {kResonatorLowest, kResonatorHighest};
  } else {
    own = {kSieveLowest, kSieveHighest};
  }
  if (options.lowest == 0) options.lowest = own.first;
  if (options.highest == 0) options.highest = own.second;
  return options;
}

Estimator harmonic_estimator(double rate, const NoteOptions& options, Pace pace) {
  const HarmonicSearch quick{options.lowest, options.highest};
  const HarmonicSearch patient{options.lowest, options.highest, 0.09, 0.37};
  const bool over_time = pace == Pace::over_time;
  HarmonicEstimator estimator(rate, over_time ? quick : patient, HarmonicEstimator::Anchor::centre);
  const audio::FrameLayout layout{kAnalysisRate, estimator.frame_length(), over_time ? 0.02 : 0.07};
  return {layout, std::bind_front(&HarmonicEstimator::estimate, std::move(estimator))};
}

Estimator square_wave_estimator(const NoteOptions& options) {
  const SquareWavePitch band(options.lowest, options.highest, options.resolution);
  return {band.layout(), std::bind_front(&SquareWavePitch::estimate, band)};
}

Estimator sieve_estimator(const NoteOptions& options) {
  const bool hermite = options.method == PitchMethod::sieve_hermite;
  Sieve sieve(hermite ? Interpolation::hermite : Interpolation::lagrange);
  return {kSieveFrames, [options, sieve](std::span<const float> samples) mutable -> PitchFrame {
            const auto notes = sift(sieve.peaks(samples), options.lowest, options.highest);
            if (notes.empty()) return {};
            const SievedNote& note = *std::ranges::max_element(notes, {}, &SievedNote::strength);
            return {.frequency = note.tuned_frequency(options.a4),
                    .confidence = 1,
                    .loudness = level_of(samples)};
          }};
}

Estimator resonator_estimator(const NoteOptions& options) {
  ResonatorBank bank(options.resonators, kResonatorFrames.rate);
  return {kResonatorFrames, [options, bank](std::span<const float> samples) mutable {
            bank.listen(samples);
            return bank.match_harmonics(options.lowest, options.highest);
          }};
}

}  // namespace

std::vector<std::string> method_names() {
  return {"harmonic", "sieve", "sieve-hermite", "square-wave", "resonator"};
}

void check_options(const NoteOptions& options) {
  audio::require_a4(options.a4);
  const NoteOptions full = with_pitch_range(options);
  audio::require_within("lowest pitch in Hz", full.lowest, 10, 10000);
  audio::require_within("highest pitch in Hz", full.highest, full.lowest + 1, 10001);
  audio::require_within("number of resonators", full.resonators, 64, 100000);
  if (full.method != PitchMethod::square_wave) return;
  // The work grows with the square of the number of lines, and a peak needs some to stand among.
  audio::require_within("resolution in Hz for this band", full.resolution, full.highest / 10000,
                        (full.highest - full.lowest) / 10);
}

Estimator make_estimator(double rate, const NoteOptions& options, Pace pace) {
  check_options(options);
  const NoteOptions full = with_pitch_range(options);
  switch (full.method) {
    case PitchMethod::harmonic:
      return harmonic_estimator(rate, full, pace);
    case PitchMethod::square_wave:
      return square_wave_estimator(full);
    case PitchMethod::resonator:
      return resonator_estimator(full);
    default:
      return sieve_estimator(full);
  }
}

}  // namespace prismfft::pitch
