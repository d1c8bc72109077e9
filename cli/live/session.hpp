// Listens to a source until it ends or the user stops it.
#pragma once

#include "analysis/live/listener.hpp"
#include "io/audio/sound_source.hpp"

namespace prismfft::live {

struct SessionOptions {
  double a4 = 440;
  double tonic = 0;
  bool full_screen = false;
  /// Hears of each change of note, tuning or chord that lasts.
  std::function<void(const Moment&)> on_change{};
  SpectrogramPicture* picture = nullptr;
};

void run_session(audio::SoundSource& source, const SessionOptions& options);

}  // namespace prismfft::live
