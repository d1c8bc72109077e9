// From seconds to sixteenths, and from sixteenths to bars.
#pragma once

#include <span>
#include <vector>

#include "prismfft/transcribe.hpp"

namespace prismfft::transcribe {

/// Of the notes of a score.
inline constexpr double kLatestSecond = 1e6;

inline int bar_length(Meter meter) { return meter.beats * 16 / meter.unit; }
inline bool is_compound(Meter meter) { return meter.unit >= 8 && meter.beats % 3 == 0; }
/// In sixteenths: a dotted value in compound time, and at most a quarter otherwise.
inline int beat_length(Meter meter) {
  return is_compound(meter) ? 48 / meter.unit : meter.unit <= 4 ? 4 : 16 / meter.unit;
}

struct Rhythm {
  double tempo = 120;
  /// The first starts inside the first beat.
  std::vector<WrittenNote> notes{};
};

/// Finds the likeliest note values and a tempo that may drift. `beat` is in sixteenths, and
/// `notes` is not empty.
Rhythm quantise(std::span<const PlayedNote> notes, std::optional<double> tempo, int beat);

struct Barring {
  Meter meter{};
  int shift = 0;  ///< the sixteenths of rest that put the first note in its place in the bar
};

/// Chooses among 4/4, 3/4 and 6/8 unless `meter` is given.
Barring find_barring(std::span<const WrittenNote> notes, std::optional<Meter> meter);

}  // namespace prismfft::transcribe
