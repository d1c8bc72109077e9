#include <fmt/core.h>

#include <stdexcept>

#include "analysis/transcribe/bars.hpp"
#include "analysis/transcribe/rhythm.hpp"

namespace prismfft::transcribe {
namespace {

constexpr std::int64_t kLatestSixteenth = 30'000'000;

void check_played(std::span<const PlayedNote> notes) {
  double earliest = -kLatestSecond;
  for (const PlayedNote& note : notes) {
    if (!(note.onset >= earliest && note.offset >= note.onset && note.offset <= kLatestSecond)) {
      throw std::invalid_argument(
          fmt::format("the note from {} to {} s is out of order, or past the limit of {} s",
                      note.onset, note.offset, kLatestSecond));
    }
    earliest = note.onset;
  }
}

void check_written(const Score& score) {
  check_score_options({"", score.tempo, score.meter, score.key});
  std::int64_t earliest = 0;
  for (const WrittenNote& note : score.notes) {
    if (note.start < earliest || note.length < 1 || note.length > kLatestSixteenth - note.start ||
        note.midi < 0 || note.midi > 127) {
      throw std::invalid_argument(fmt::format(
          "note {} at sixteenth {}, of length {}, must be from 0 to 127, have a length, follow the "
          "note before it and end by {}",
          note.midi, note.start, note.length, kLatestSixteenth));
    }
    earliest = note.start + note.length;
  }
}

}  // namespace

Score make_score(std::span<const PlayedNote> notes, const ScoreOptions& options) {
  check_score_options(options);
  check_played(notes);
  Score score{options.title, options.tempo.value_or(120), options.meter.value_or(Meter{})};
  if (!notes.empty()) {
    Rhythm rhythm = quantise(notes, options.tempo, beat_length(score.meter));
    const Barring barring = find_barring(rhythm.notes, options.meter);
    if (beat_length(barring.meter) != beat_length(score.meter)) {
      // Rests and odd values read differently once the beat is known to be dotted.
      return make_score(notes, {options.title, options.tempo.value_or(rhythm.tempo), barring.meter,
                                options.key, options.clef});
    }
    for (WrittenNote& note : rhythm.notes) note.start += barring.shift;
    score.tempo = rhythm.tempo;
    score.meter = barring.meter;
    score.notes = std::move(rhythm.notes);
  }
  score.key = options.key ? *options.key : estimate_key(score.notes);
  score.clef = options.clef ? *options.clef : estimate_clef(score.notes);
  return score;
}

std::string format_score(const Score& score, ScoreFormat format) {
  check_written(score);
  switch (format) {
    case ScoreFormat::musicxml:
      return format_musicxml(score);
    case ScoreFormat::midi:
      return format_midi(score);
    case ScoreFormat::lilypond:
      return format_lilypond(score);
    case ScoreFormat::cmn:
      return format_cmn(score);
  }
  throw std::invalid_argument("unknown score format");
}

}  // namespace prismfft::transcribe
