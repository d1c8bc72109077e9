// Each pitch method as a function from a frame of samples to its pitch.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "analysis/audio/framer.hpp"
#include "analysis/pitch/pitch_frame.hpp"
#include "prismfft/notes.hpp"

namespace prismfft::pitch {

/// As users type them, in the order of PitchMethod.
std::vector<std::string> method_names();

/// Throws std::invalid_argument, naming the value and its limits.
void check_options(const NoteOptions& options);

/// Following notes over time takes shorter and closer frames than finding the main one.
enum class Pace { main_note, over_time };

struct Estimator {
  audio::FrameLayout layout;
  /// Leaves the frame's time at 0.
  std::function<PitchFrame(std::span<const float>)> estimate;
};

Estimator make_estimator(double rate, const NoteOptions& options, Pace pace);

}  // namespace prismfft::pitch
