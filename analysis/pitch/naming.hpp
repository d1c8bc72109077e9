// Between frequencies, MIDI numbers and the names of notes. Middle C is C4, MIDI 60.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "prismfft/notes.hpp"

namespace prismfft::pitch {

/// Fractional: 69.5 is a quarter tone above A4.
double midi_of(double frequency, double a4 = 440);
double frequency_of(double midi, double a4 = 440);

/// The nearest note and the cents from it.
Note note_at(double frequency, double a4);
/// "flat", "in tune" or "sharp".
std::string tuning_name(Tuning tuning);

/// 0 for C to 11 for B.
inline int pitch_class(int midi) { return (midi % 12 + 12) % 12; }
/// Spelled with sharps, such as "C#".
std::string pitch_class_name(int midi);
/// Such as "C#4".
std::string name_of_midi(int midi);

/// Reads "C#", "db" or "B♭".
std::optional<int> parse_pitch_class(std::string_view name);
/// Reads "C#4", "Db4" or "C4#".
std::optional<int> parse_note(std::string_view name);

/// "P1", "m2", "M2" ... "TT" ... "P8"; wider intervals are named by what is left over the octaves.
std::string interval_name(int semitones);

}  // namespace prismfft::pitch
