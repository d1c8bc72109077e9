// Intervals and chords as records, for the commands and for [[batch]] sweeps.
#pragma once

#include <optional>

#include "batch/jobs/analyses.hpp"
#include "io/audio/reader.hpp"
#include "prismfft/chords.hpp"

namespace prismfft::batch {

struct ChordsSettings {
  ChordOptions options{};
  bool track = false;
  audio::RawFormat raw{};
};

/// Throws std::invalid_argument for bad settings.
BatchJob chords_job(const ChordsSettings& settings);
BatchAnalysis chords_analysis();

}  // namespace prismfft::batch
