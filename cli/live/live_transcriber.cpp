#include "cli/live/live_transcriber.hpp"

#include <exception>

#include "cli/live/terminal.hpp"
#include "cli/output.hpp"
#include "io/audio/sound_source.hpp"
#include "support/output_file.hpp"

namespace prismfft::cli {

void transcribe_live(const LiveInput& input, const batch::TranscribeSettings& settings,
                     const std::function<void(const transcribe::PlayedNote&)>& on_note) {
  const auto source = input.microphone
                          ? audio::open_microphone(input.device)
                          : audio::open_stream("-", settings.raw, false, print_message);
  const live::HeldSignals signals;
  bool stopped = false;
  const auto keep_listening = [&] {
    const auto request = signals.take();
    if (request == live::HeldSignals::Request::suspend) live::HeldSignals::suspend();
    stopped = stopped || request == live::HeldSignals::Request::stop;
    return !stopped;
  };
  source->while_waiting(keep_listening);

  transcribe::Transcriber transcriber(source->rate(), settings.listening);
  std::vector<transcribe::PlayedNote> melody;
  const auto add = [&](const std::vector<transcribe::PlayedNote>& notes) {
    if (settings.score.wanted()) melody.insert(melody.end(), notes.begin(), notes.end());
    for (const auto& note : notes) on_note(note);
  };
  std::exception_ptr failure;
  try {
    std::vector<float> block(1024);
    while (const std::size_t count = keep_listening() ? source->read(block) : 0) {
      add(transcriber.push(std::span(block).first(count)));
    }
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  add(transcriber.finish());
  if (settings.score.wanted())
    support::write_whole_file(settings.score.target(), batch::score_bytes(melody, settings));
  if (failure) std::rethrow_exception(failure);
}

}  // namespace prismfft::cli
