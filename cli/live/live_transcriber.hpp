// Transcription of sound as it arrives.
#pragma once

#include <functional>
#include <string>

#include "batch/sound/transcribe_job.hpp"

namespace prismfft::cli {

struct LiveInput {
  bool microphone = false;  ///< or else standard input
  std::string device{};
};

/// Reports each note as soon as it is settled, until the sound ends or the user interrupts it. Then
/// writes the score, which is also done if the input fails part way.
void transcribe_live(const LiveInput& input, const batch::TranscribeSettings& settings,
                     const std::function<void(const transcribe::PlayedNote&)>& on_note);

}  // namespace prismfft::cli
