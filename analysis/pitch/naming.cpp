#include "analysis/pitch/naming.hpp"

#include <array>
#include <cctype>
#include <cmath>

namespace prismfft::pitch {
namespace {

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

int take_accidental(std::string_view& text) {
  if (take_prefix(text, "#") || take_prefix(text, "♯")) return 1;
  return take_prefix(text, "b") || take_prefix(text, "♭") ? -1 : 0;
}

/// Semitones above C, from -1 for Cb to 12 for B#.
std::optional<int> take_spelling(std::string_view& text) {
  if (text.empty()) return std::nullopt;
  const int letter = std::toupper(static_cast<unsigned char>(text.front()));
  if (letter < 'A' || letter > 'G') return std::nullopt;
  text.remove_prefix(1);
  constexpr std::array kNaturals{9, 11, 0, 2, 4, 5, 7};
  return kNaturals.at(letter - 'A') + take_accidental(text);
}

}  // namespace

double midi_of(double frequency, double a4) { return 69 + 12 * std::log2(frequency / a4); }

double frequency_of(double midi, double a4) { return a4 * std::exp2((midi - 69) / 12); }

Note note_at(double frequency, double a4) {
  const double midi = midi_of(frequency, a4);
  return {static_cast<int>(std::lround(midi)), frequency, 100 * (midi - std::round(midi))};
}

std::string tuning_name(Tuning tuning) {
  if (tuning == Tuning::in_tune) return "in tune";
  return tuning == Tuning::flat ? "flat" : "sharp";
}

std::string pitch_class_name(int midi) {
  constexpr std::array kNames{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"};
  return kNames.at(pitch_class(midi));
}

std::string name_of_midi(int midi) {
  return pitch_class_name(midi) + std::to_string((midi - pitch_class(midi)) / 12 - 1);
}

std::optional<int> parse_pitch_class(std::string_view name) {
  const auto semitones = take_spelling(name);
  if (!semitones || !name.empty()) return std::nullopt;
  return pitch_class(*semitones);
}

std::optional<int> parse_note(std::string_view name) {
  const auto semitones = take_spelling(name);
  if (!semitones || name.empty() || name.front() < '0' || name.front() > '9') return std::nullopt;
  const int octave = name.front() - '0';
  name.remove_prefix(1);
  const int midi = 12 * (octave + 1) + *semitones + take_accidental(name);
  return name.empty() ? std::optional(midi) : std::nullopt;
}

std::string interval_name(int semitones) {
  constexpr std::array kNames{"P8", "m2", "M2", "m3", "M3", "P4",
                              "TT", "P5", "m6", "M6", "m7", "M7"};
  return semitones == 0 ? "P1" : kNames.at(std::abs(semitones) % 12);
}

}  // namespace prismfft::pitch
