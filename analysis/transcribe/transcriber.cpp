#include <fmt/core.h>

#include <stdexcept>

#include "analysis/audio/checks.hpp"
#include "analysis/pitch/naming.hpp"
#include "analysis/transcribe/note_stream.hpp"

namespace prismfft::transcribe {
Options with_method_range(Options options) {
  const bool wavelet = options.method == Method::wavelet;
  // C2 to B6, or E1 to C8, with room for notes that are out of tune.
  if (options.lowest == 0) options.lowest = pitch::frequency_of(wavelet ? 35.5 : 27.5, options.a4);
  if (options.highest == 0)
    options.highest = pitch::frequency_of(wavelet ? 95.49 : 108.5, options.a4);
  return options;
}

void check_options(const Options& options) {
  audio::require_a4(options.a4);
  const Options full = with_method_range(options);
  if (full.lowest >= 16 && full.highest > full.lowest && full.highest <= 9000) return;
  throw std::invalid_argument(fmt::format(
      "the range of pitch is {:.4g} to {:.4g} Hz, but must rise and lie within 16 to 9000 Hz",
      full.lowest, full.highest));
}

struct Transcriber::State {
  audio::Intake intake;
  std::unique_ptr<NoteStream> stream{};
};

Transcriber::Transcriber(double rate, const Options& options)
    : state_(std::make_unique<State>(State{audio::Intake(rate)})) {
  check_options(options);
  const auto make = options.method == Method::wavelet ? make_wavelet_stream : make_harmonic_stream;
  state_->stream = make(rate, with_method_range(options));
}

Transcriber::Transcriber(Transcriber&&) noexcept = default;
Transcriber& Transcriber::operator=(Transcriber&&) noexcept = default;
Transcriber::~Transcriber() = default;

std::vector<PlayedNote> Transcriber::push(std::span<const float> samples) {
  state_->intake.admit(samples);
  return state_->stream->push(samples);
}

std::vector<PlayedNote> Transcriber::finish() {
  return state_->intake.close() ? state_->stream->finish() : std::vector<PlayedNote>();
}

}  // namespace prismfft::transcribe
