#include "batch/sound/chords_job.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/audio/checks.hpp"
#include "analysis/chords/methods.hpp"
#include "analysis/pitch/naming.hpp"
#include "batch/sound/sound_records.hpp"

namespace prismfft::batch {
namespace {

support::Record chord_fields(const std::optional<Chord>& chord, const ChordsSettings& settings) {
  const Chord shown = chord.value_or(Chord{});
  const bool hears_octaves = settings.options.method != ChordMethod::resonator;
  std::vector<std::string> names(shown.notes.size());
  std::ranges::transform(shown.notes, names.begin(),
                         hears_octaves ? pitch::name_of_midi : pitch::pitch_class_name);
  support::Record record;
  const auto add = [&](const char* name, bool known, const support::Value& value) {
    record.push_back({name, chord && known ? value : support::Value()});
  };
  if (settings.track) {
    add("start", true, to_decimals(shown.start, 3));
    add("end", true, to_decimals(shown.end, 3));
  }
  const int semitones = shown.semitones.value_or(0);
  add("root", true, pitch::pitch_class_name(shown.root));
  add("quality", !shown.quality.empty(), shown.quality);
  add("notes", true, names);
  add("interval", shown.semitones.has_value(), pitch::interval_name(semitones));
  add("semitones", shown.semitones.has_value(), std::int64_t{semitones});
  add("played", names.size() > 1 || shown.in_sequence,
      std::string(shown.in_sequence ? "in sequence" : "together"));
  return record;
}

BatchOutput find_chords_in(const BatchInput& input, const ChordsSettings& settings) {
  auto reader = open_sound(input, settings.raw);
  std::optional<Chord> before;
  std::function<void(const Chord&)> on_chord;
  if (settings.track) {
    on_chord = [&](Chord chord) {
      if (before && before->notes.size() == 1 && chord.notes.size() == 1) {
        chord.semitones = chord.notes.front() - before->notes.front();
        chord.in_sequence = true;
      }
      input.emit(chord_fields(chord, settings));
      before = std::move(chord);
    };
  }
  ChordFinder finder(reader.rate(), settings.options, on_chord);
  reader.for_each_mono_block([&](auto block) { finder.push(block); });
  // A sound too short for any chord to last still has its main one.
  const auto main = finder.finish();
  if (before) return {};
  return {{chord_fields(main, settings)}};
}

}  // namespace

BatchJob chords_job(const ChordsSettings& settings) {
  audio::require_a4(settings.options.a4);
  return {.name = "chords",
          .settings =
              fmt::format("{} {} {} {}", static_cast<int>(settings.options.method),
                          settings.options.a4, settings.track, describe_raw_format(settings.raw)),
          .extensions = audio::file_extensions(),
          .fields = names_in(chord_fields({}, settings)),
          .analyse = [settings](const auto& input) { return find_chords_in(input, settings); }};
}

BatchAnalysis chords_analysis() {
  return {"chords", chords::method_names(), [](const std::string& method) {
            return chords_job({.options = {.method = audio::enum_named<ChordMethod>(
                                               chords::method_names(), method)}});
          }};
}

}  // namespace prismfft::batch
