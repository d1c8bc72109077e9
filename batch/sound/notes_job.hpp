// Notes as records, for the commands and for [[batch]] sweeps.
#pragma once

#include <optional>

#include "batch/jobs/analyses.hpp"
#include "io/audio/reader.hpp"
#include "prismfft/notes.hpp"

namespace prismfft::batch {

struct NotesSettings {
  NoteOptions options{};
  bool track = false;
  double tonic = 0;  ///< if set, swaras are named too
  audio::RawFormat raw{};
};

/// Throws std::invalid_argument for bad settings.
BatchJob notes_job(const NotesSettings& settings);
BatchAnalysis notes_analysis();

/// `note midi frequency cents tuning`, and with a tonic `swara sruti saptak swara_cents`.
support::Record note_fields(const std::optional<Note>& note, double tonic);

}  // namespace prismfft::batch
