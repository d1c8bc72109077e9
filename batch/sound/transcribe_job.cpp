#include "batch/sound/transcribe_job.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "analysis/audio/checks.hpp"
#include "analysis/pitch/naming.hpp"
#include "analysis/transcribe/keys.hpp"
#include "analysis/transcribe/note_stream.hpp"
#include "analysis/transcribe/rhythm.hpp"
#include "batch/sound/sound_records.hpp"
#include "support/text.hpp"

namespace prismfft::batch {
namespace {

using ScoreExtension = std::pair<std::string_view, transcribe::ScoreFormat>;
constexpr std::array<ScoreExtension, 6> kScoreExtensions{{
    {".musicxml", transcribe::ScoreFormat::musicxml},
    {".xml", transcribe::ScoreFormat::musicxml},
    {".mid", transcribe::ScoreFormat::midi},
    {".midi", transcribe::ScoreFormat::midi},
    {".ly", transcribe::ScoreFormat::lilypond},
    {".cmn", transcribe::ScoreFormat::cmn},
}};

BatchOutput transcribe_file(const TranscribeSettings& settings, const BatchInput& input) {
  auto reader = open_sound(input, settings.raw);
  if (settings.score.wanted()) {
    audio::require_within("length in seconds of a score", reader.stated_seconds(), 0,
                          transcribe::kLatestSecond);
  }
  transcribe::Transcriber transcriber(reader.rate(), settings.listening);
  std::vector<transcribe::PlayedNote> melody;
  const auto add = [&](const std::vector<transcribe::PlayedNote>& notes) {
    for (const auto& note : notes) input.emit(played_note_record(note));
    if (settings.score.wanted()) melody.insert(melody.end(), notes.begin(), notes.end());
  };
  reader.for_each_mono_block([&](std::span<const float> block) { add(transcriber.push(block)); });
  add(transcriber.finish());
  if (!settings.score.wanted()) return {};
  return {{}, {{settings.score.path_for(input), score_bytes(melody, settings)}}};
}

BatchJob transcribe_job_for_method(const std::string& method) {
  TranscribeSettings settings;
  if (method == "wavelet") settings.listening.method = transcribe::Method::wavelet;
  return transcribe_job(settings, method);
}

}  // namespace

support::Record played_note_record(const transcribe::PlayedNote& note) {
  return {{"onset", note.onset},
          {"offset", note.offset},
          {"midi", std::int64_t{note.midi}},
          {"note", pitch::name_of_midi(note.midi)},
          {"frequency", note.frequency}};
}

std::vector<std::string> score_extensions() {
  std::vector<std::string> extensions(kScoreExtensions.size());
  std::ranges::transform(kScoreExtensions, extensions.begin(), &ScoreExtension::first);
  return extensions;
}

std::string score_bytes(std::span<const transcribe::PlayedNote> notes,
                        const TranscribeSettings& settings) {
  const std::string extension = support::lower_case_extension(settings.score.target());
  const auto* known = std::ranges::find(kScoreExtensions, extension, &ScoreExtension::first);
  return transcribe::format_score(transcribe::make_score(notes, settings.writing), known->second);
}

BatchJob transcribe_job(const TranscribeSettings& settings, const std::string& description) {
  transcribe::check_options(settings.listening);
  transcribe::check_score_options(settings.writing);
  return {"transcribe", description, audio::file_extensions(), names_in(played_note_record({})),
          [settings](const BatchInput& input) { return transcribe_file(settings, input); }};
}

BatchAnalysis transcribe_analysis() {
  return {"transcribe", {"harmonic", "wavelet"}, transcribe_job_for_method};
}

}  // namespace prismfft::batch
