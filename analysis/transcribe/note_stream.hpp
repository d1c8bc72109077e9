// What each method of transcription provides.
#pragma once

#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "prismfft/transcribe.hpp"

namespace prismfft::transcribe {

class NoteStream {
 public:
  NoteStream() = default;
  NoteStream(const NoteStream&) = delete;
  NoteStream& operator=(const NoteStream&) = delete;
  virtual ~NoteStream() = default;

  virtual std::vector<PlayedNote> push(std::span<const float> samples) = 0;
  virtual std::vector<PlayedNote> finish() = 0;
};

/// Fills in the ends of the range that are left to the method.
Options with_method_range(Options options);

/// Both ends of the options' range are filled in.
std::unique_ptr<NoteStream> make_harmonic_stream(double rate, const Options& options);
std::unique_ptr<NoteStream> make_wavelet_stream(double rate, const Options& options);

/// Throws std::invalid_argument, naming the value and its limits.
void check_options(const Options& options);

}  // namespace prismfft::transcribe
