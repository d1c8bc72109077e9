// Which notes sound in a frame. Whether a peak is a note or another note's overtone depends on the
// peaks around it, and a small network weighs those: the same one for every note, fed the spectrum
// as seen from that note. scripts/train/note_network.py trains it.
#pragma once

#include <array>
#include <span>

#include "analysis/pitch/partials.hpp"

namespace prismfft::chords {

inline constexpr int kMidiNotes = 128;
/// By MIDI number, the chance that the note is played.
using NoteChances = std::array<float, kMidiNotes>;

/// The strongest partial within each semitone.
struct SemitoneProfile {
  std::array<float, kMidiNotes> level{};   ///< 1 for the strongest of all, down to 0 at -50 dB
  std::array<float, kMidiNotes> detune{};  ///< the level times its distance, in quarter tones
};

/// The semitones follow the sound's own tuning, where that is clear.
SemitoneProfile semitone_profile(std::span<const pitch::Partial> partials, double a4);

struct NoteFrame {
  double time = 0;
  double loudness = 0;  ///< 0 for silence and noise
  NoteChances chances{};
};

/// The whole path from samples at pitch::kAnalysisRate.
NoteFrame hear_notes(pitch::PartialFinder& finder, std::span<const float> frame, double a4);

}  // namespace prismfft::chords
