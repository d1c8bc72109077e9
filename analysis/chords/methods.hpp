// Each chord method as a function from a frame of samples to the notes in it.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "analysis/audio/framer.hpp"
#include "analysis/chords/note_network.hpp"
#include "prismfft/chords.hpp"

namespace prismfft::chords {

/// As users type them, in the order of ChordMethod.
std::vector<std::string> method_names();

struct Hearing {
  audio::FrameLayout layout;
  std::function<NoteFrame(std::span<const float>)> hear;
};

Hearing make_hearing(double rate, const ChordOptions& options);

}  // namespace prismfft::chords
