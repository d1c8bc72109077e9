// The `transcribe` analysis as a batch job.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "batch/jobs/analyses.hpp"
#include "batch/jobs/made_file.hpp"
#include "io/audio/reader.hpp"
#include "prismfft/transcribe.hpp"

namespace prismfft::batch {

struct TranscribeSettings {
  transcribe::Options listening{};
  transcribe::ScoreOptions writing{};
  audio::RawFormat raw{};
  MadeFile score{};
};

/// `description` is BatchJob::settings. Throws std::invalid_argument for bad settings.
BatchJob transcribe_job(const TranscribeSettings& settings, const std::string& description);
BatchAnalysis transcribe_analysis();

support::Record played_note_record(const transcribe::PlayedNote& note);

std::vector<std::string> score_extensions();
/// The bytes of the score, in the format of the settings' file.
std::string score_bytes(std::span<const transcribe::PlayedNote> notes,
                        const TranscribeSettings& settings);

}  // namespace prismfft::batch
