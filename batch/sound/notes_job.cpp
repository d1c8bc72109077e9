#include "batch/sound/notes_job.hpp"

#include <fmt/core.h>

#include "analysis/audio/checks.hpp"
#include "analysis/pitch/methods.hpp"
#include "analysis/pitch/naming.hpp"
#include "batch/sound/sound_records.hpp"

namespace prismfft::batch {
namespace {

support::Record tracked_note_fields(const std::optional<Note>& note,
                                    const std::optional<Note>& before, double tonic) {
  support::Record record = note_fields(note, tonic);
  record.insert(record.begin(), {{"start", {}}, {"end", {}}});
  record.insert(record.end(), {{"interval", {}}, {"semitones", {}}});
  if (!note) return record;
  record[0].value = to_decimals(note->start, 3);
  record[1].value = to_decimals(note->end, 3);
  if (before) {
    record.end()[-2].value = pitch::interval_name(note->midi - before->midi);
    record.back().value = std::int64_t{note->midi - before->midi};
  }
  return record;
}

BatchOutput find_notes_in(const BatchInput& input, const NotesSettings& settings) {
  auto reader = open_sound(input, settings.raw);
  std::optional<Note> before;
  std::function<void(const Note&)> on_note;
  if (settings.track) {
    on_note = [&](const Note& note) {
      input.emit(tracked_note_fields(note, before, settings.tonic));
      before = note;
    };
  }
  NoteFinder finder(reader.rate(), settings.options, on_note);
  reader.for_each_mono_block([&](auto block) { finder.push(block); });
  const auto main = finder.finish();
  if (!settings.track) return {{note_fields(main, settings.tonic)}};
  if (before) return {};
  return {{tracked_note_fields({}, {}, settings.tonic)}};
}

}  // namespace

support::Record note_fields(const std::optional<Note>& note, double tonic) {
  const Note shown = note.value_or(Note{.frequency = 1});
  support::Record record{{"note", shown.name()},
                         {"midi", std::int64_t{shown.midi}},
                         {"frequency", to_decimals(shown.frequency, 4)},
                         {"cents", to_decimals(shown.cents, 2)},
                         {"tuning", pitch::tuning_name(shown.tuning())}};
  if (tonic > 0) {
    const Swara swara = swara_of(shown.frequency, tonic);
    record.insert(record.end(), {{"swara", swara.name},
                                 {"sruti", swara.sruti},
                                 {"saptak", std::int64_t{swara.octave}},
                                 {"swara_cents", to_decimals(swara.cents, 2)}});
  }
  if (!note) {
    for (support::Field& field : record) field.value = std::monostate();
  }
  return record;
}

BatchJob notes_job(const NotesSettings& settings) {
  const NoteOptions& options = settings.options;
  pitch::check_options(options);
  return {.name = "notes",
          .settings = fmt::format("{} {} {} {} {} {} {} {} {}", static_cast<int>(options.method),
                                  options.a4, options.lowest, options.highest, options.resolution,
                                  options.resonators, settings.track, settings.tonic,
                                  describe_raw_format(settings.raw)),
          .extensions = audio::file_extensions(),
          .fields = names_in(settings.track ? tracked_note_fields({}, {}, settings.tonic)
                                            : note_fields({}, settings.tonic)),
          .analyse = [settings](const auto& input) { return find_notes_in(input, settings); }};
}

BatchAnalysis notes_analysis() {
  return {"notes", pitch::method_names(), [](const std::string& method) {
            return notes_job({.options = {.method = audio::enum_named<PitchMethod>(
                                              pitch::method_names(), method)}});
          }};
}

}  // namespace prismfft::batch
