// The `formants` analysis as a batch job.
#pragma once

#include <string>

#include "batch/jobs/analyses.hpp"
#include "batch/jobs/made_file.hpp"
#include "io/audio/reader.hpp"
#include "prismfft/formants.hpp"

namespace prismfft::batch {

struct FormantsSettings {
  enum class Output { trajectories, points, speech };

  Output output = Output::trajectories;
  formants::ResonanceOptions resonances{};
  formants::HoughOptions hough{};
  double ceiling = 5500;
  audio::RawFormat raw{};
  MadeFile plot{};
  MadeFile resynthesis{};
};

/// `description` is BatchJob::settings. Throws std::invalid_argument for bad settings.
BatchJob formants_job(const FormantsSettings& settings, const std::string& description);
BatchAnalysis formants_analysis();

support::Record trajectory_record(const formants::Trajectory& trajectory);

}  // namespace prismfft::batch
