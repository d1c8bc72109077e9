#include "batch/sound/notes_evaluation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "analysis/audio/checks.hpp"
#include "analysis/chords/chord_shapes.hpp"
#include "analysis/chords/methods.hpp"
#include "analysis/pitch/methods.hpp"
#include "analysis/pitch/naming.hpp"
#include "batch/sound/notes_job.hpp"
#include "batch/sound/sound_records.hpp"

namespace prismfft::batch {
namespace {

/// A label and an answer in the same words, so that they are right if they are equal.
struct Verdict {
  std::string measure;
  std::string expected;
  std::string heard;
};

std::string heard_text(const support::Record& record, std::string_view name) {
  const auto field = std::ranges::find(record, name, &support::Field::name);
  const auto* text = field == record.end() ? nullptr : std::get_if<std::string>(&field->value);
  return text == nullptr ? "" : *text;
}

std::string listed_notes(const std::vector<int>& notes) {
  std::string text;
  for (const int note : notes) text += (text.empty() ? "" : " ") + pitch::name_of_midi(note);
  return text;
}

/// Any note of an augmented triad or a diminished seventh may be its root, so take the first.
std::string chord_words(int root, const std::string& quality) {
  if (quality == "augmented") root %= 4;
  if (quality == "dim7") root %= 3;
  return pitch::pitch_class_name(root) + (quality.empty() ? "" : " " + quality);
}

support::Record chord_answers(const Chord& chord) {
  const bool alone = chord.notes.size() == 1;
  const bool has_interval = alone || chord.semitones;
  return {{"notes", listed_notes(chord.notes)},
          {"interval", has_interval ? pitch::interval_name(chord.semitones.value_or(0)) : ""},
          {"root", pitch::pitch_class_name(chord.root)},
          {"chord", chord_words(chord.root, chord.quality)}};
}

std::vector<Verdict> judge(const std::optional<SoundLabel>& known, const support::Record& heard) {
  if (!known) return {{"unlabelled", "a label", ""}};
  const SoundLabel& label = *known;
  std::vector<Verdict> verdicts;
  const auto compare = [&](const char* measure, const std::string& expected, const char* field) {
    verdicts.push_back({measure, expected, heard_text(heard, field)});
  };
  if (label.is_single_note()) {
    compare("note", listed_notes(label.notes), "note");
    // As in the paper, tuning is scored where the note is right.
    if (label.tuning && verdicts[0].expected == verdicts[0].heard) {
      compare("tuning", pitch::tuning_name(*label.tuning), "tuning");
    }
  } else if (label.root) {
    compare("root", pitch::pitch_class_name(*label.root), "root");
    if (!label.quality.empty()) compare("chord", chord_words(*label.root, label.quality), "chord");
  } else if (const Chord chord = chords::chord_of(label.notes); !chord.semitones) {
    if (!chord.quality.empty()) compare("chord", chord_words(chord.root, chord.quality), "chord");
    compare("exact notes", listed_notes(label.notes), "notes");
  } else if (const int semitones = *chord.semitones; semitones % 12 == 0) {
    compare(semitones == 0 ? "unison" : "octave", pitch::interval_name(semitones), "interval");
  } else {
    compare("interval", pitch::interval_name(semitones), "interval");
    compare("exact notes", listed_notes(label.notes), "notes");
  }
  if (!heard_text(heard, "error").empty()) compare("unreadable", "sound", "error");
  return verdicts;
}

}  // namespace

std::vector<std::string> NotesEvaluation::method_names() {
  std::vector<std::string> names = pitch::method_names();
  names.insert(names.begin(), "default");
  names.push_back(chords::method_names().front());
  return names;
}

NotesEvaluation::NotesEvaluation(const std::string& method, double a4, const audio::RawFormat& raw)
    : method_(method), a4_(a4), raw_(raw) {
  audio::require_a4(a4);
  if (method == "default") {
    pitch_method_ = NoteOptions().method;
    chord_method_ = ChordOptions().method;
  }
  if (std::ranges::count(pitch::method_names(), method))
    pitch_method_ = audio::enum_named<PitchMethod>(pitch::method_names(), method);
  if (std::ranges::count(chords::method_names(), method)) {
    chord_method_ = audio::enum_named<ChordMethod>(chords::method_names(), method);
  }
}

support::Record NotesEvaluation::hear(const BatchInput& input) const {
  // A rank that cannot see the labels tries both analyses.
  const auto label = labels_->find(input.full_name);
  auto reader = open_sound(input, raw_);
  std::optional<NoteFinder> notes;
  std::optional<ChordFinder> chords;
  if (pitch_method_ && (!label || label->is_single_note())) {
    notes.emplace(reader.rate(), NoteOptions{*pitch_method_, a4_});
  }
  if (chord_method_ && (!label || !label->is_single_note())) {
    chords.emplace(reader.rate(), ChordOptions{*chord_method_, a4_});
  }
  reader.for_each_mono_block([&](auto block) {
    if (notes) notes->push(block);
    if (chords) chords->push(block);
  });
  support::Record record = note_fields(notes ? notes->finish() : std::nullopt, 0);
  if (const auto chord = chords ? chords->finish() : std::nullopt) {
    std::ranges::copy(chord_answers(*chord), std::back_inserter(record));
  }
  return record;
}

BatchJob NotesEvaluation::job() const {
  return {.name = "notes-evaluate",
          .settings = fmt::format("{} {} {}", method_, a4_, describe_raw_format(raw_)),
          .extensions = audio::file_extensions(),
          .analyse = [this](const auto& input) { return BatchOutput{{hear(input)}}; }};
}

std::vector<std::string> NotesEvaluation::warnings(const BatchResults& results) const {
  // Other ranks, or an earlier run, may have heard the files.
  results.for_each([&](const support::Record& heard) { labels_->find(heard_text(heard, "file")); });
  return labels_->warnings();
}

std::vector<support::Record> NotesEvaluation::details(const BatchResults& results) const {
  std::vector<support::Record> records;
  results.for_each([&](const support::Record& heard) {
    const std::string file = heard_text(heard, "file");
    for (const Verdict& verdict : judge(labels_->find(file), heard)) {
      records.push_back({{"file", file},
                         {"measure", verdict.measure},
                         {"expected", verdict.expected},
                         {"heard", verdict.heard},
                         {"right", verdict.expected == verdict.heard}});
    }
  });
  return records;
}

std::vector<support::Record> NotesEvaluation::scores(const BatchResults& results,
                                                     const std::string& group) const {
  struct Count {
    std::int64_t right = 0;
    std::int64_t files = 0;
  };
  std::map<std::pair<std::string, std::string>, Count> counts;
  bool any_label = false;
  results.for_each([&](const support::Record& heard) {
    auto label = labels_->find(heard_text(heard, "file"));
    if (label && !group.empty() && !label->columns.contains(group)) {
      std::string known;
      for (const auto& [name, value] : label->columns) known += (known.empty() ? "" : ", ") + name;
      throw std::invalid_argument(fmt::format("labels have no '{}'; choose from {}", group, known));
    }
    any_label = any_label || label;
    for (const Verdict& verdict : judge(label, heard)) {
      Count& count = counts[{verdict.measure, label ? label->columns[group] : ""}];
      count.right += verdict.expected == verdict.heard ? 1 : 0;
      ++count.files;
    }
  });
  if (!any_label) {
    throw std::runtime_error(
        "no file has a label: put a labels.csv beside them, with the columns file and midi, note, "
        "notes or root, or name them like tru_1_+A4~.raw");
  }
  std::vector<support::Record> records;
  for (const auto& [key, count] : counts) {
    records.push_back({{"method", method_},
                       {"measure", key.first},
                       {"right", count.right},
                       {"files", count.files},
                       {"percent", to_decimals(100.0 * count.right / count.files, 1)}});
    if (!group.empty()) records.back().insert(records.back().begin() + 2, {"group", key.second});
  }
  return records;
}

}  // namespace prismfft::batch
