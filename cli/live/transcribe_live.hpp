// `transcribe` on a microphone or a pipe.
#pragma once

#include "batch/sound/transcribe_job.hpp"
#include "cli/arguments.hpp"

namespace prismfft::cli {

/// Prints each note as it is settled. An --out file is written whole at the end.
int transcribe_live(const Arguments& arguments, const batch::TranscribeSettings& settings);

}  // namespace prismfft::cli
