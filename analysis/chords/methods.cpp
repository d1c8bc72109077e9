#include "analysis/chords/methods.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "analysis/audio/checks.hpp"
#include "analysis/chords/chord_shapes.hpp"
#include "analysis/pitch/naming.hpp"
#include "analysis/pitch/resonator_bank.hpp"
#include "analysis/pitch/sieve.hpp"

namespace prismfft::chords {
namespace {

Hearing network_hearing(double rate, double a4) {
  constexpr std::size_t kWindow = 8192;
  return {{pitch::kAnalysisRate, kWindow, kWindow / pitch::kAnalysisRate / 4},
          [finder = pitch::PartialFinder(kWindow, rate), a4](auto samples) mutable {
            return hear_notes(finder, samples, a4);
          }};
}

Hearing sieve_hearing(pitch::Interpolation interpolation, double a4) {
  return {pitch::kSieveFrames, [sieve = pitch::Sieve(interpolation), a4](auto samples) mutable {
            NoteFrame frame{.loudness = pitch::level_of(samples)};
            const auto peaks = sieve.peaks(samples);
            for (const auto& note : pitch::sift(peaks, pitch::kSieveLowest, pitch::kSieveHighest)) {
              frame.chances.at(std::lround(pitch::midi_of(note.fundamental.frequency, a4))) = 1;
            }
            return frame;
          }};
}

/// Forks within 20 cents of a note count for it, with a weight that falls to 1/128 at the top.
std::array<double, 12> note_energies(const pitch::ResonatorBank& bank,
                                     std::span<const float> energies, double a4) {
  std::array<double, 12> sums{};
  for (std::size_t band = 0; band < bank.size(); ++band) {
    const double midi = pitch::midi_of(bank.frequency(band), a4);
    if (std::abs(midi - std::round(midi)) >= 0.2) continue;
    const double weight = std::exp2(-7.0 * band / (bank.size() - 1));
    sums[pitch::pitch_class(static_cast<int>(std::lround(midi)))] += weight * energies[band];
  }
  return sums;
}

// The report adds up the energies of a triad. Templates of other sizes would win or lose by their
// size alone, so each is scaled to unit length and matched against the amplitudes.
NoteChances best_template(const std::array<double, 12>& energies) {
  NoteChances chances{};
  double best = 0;
  for (const ChordShape& shape : chord_shapes()) {
    if (shape.quality.starts_with("sus")) continue;
    for (int root = 0; root < 12; ++root) {
      double strength = 0;
      NoteChances notes{};
      for (int step = 0; step < 12; ++step) {
        if ((shape.classes >> step & 1U) == 0) continue;
        strength += std::sqrt(energies[(root + step) % 12] / std::popcount(shape.classes));
        notes[48 + root + step] = 1;
      }
      if (strength > best) chances = notes;
      best = std::max(best, strength);
    }
  }
  return chances;
}

Hearing resonator_hearing(double a4) {
  pitch::ResonatorBank bank(NoteOptions().resonators, pitch::kResonatorFrames.rate);
  return {pitch::kResonatorFrames, [bank, a4](auto samples) mutable -> NoteFrame {
            const auto energies = bank.listen(samples);
            if (!bank.hears_tone()) return {};
            return {0, pitch::level_of(samples), best_template(note_energies(bank, energies, a4))};
          }};
}

}  // namespace

std::vector<std::string> method_names() {
  return {"network", "sieve", "sieve-hermite", "resonator"};
}

Hearing make_hearing(double rate, const ChordOptions& options) {
  audio::require_a4(options.a4);
  switch (options.method) {
    case ChordMethod::sieve:
      return sieve_hearing(pitch::Interpolation::lagrange, options.a4);
    case ChordMethod::sieve_hermite:
      return sieve_hearing(pitch::Interpolation::hermite, options.a4);
    case ChordMethod::resonator:
      return resonator_hearing(options.a4);
    default:
      return network_hearing(rate, options.a4);
  }
}

}  // namespace prismfft::chords
