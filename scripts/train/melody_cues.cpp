// Writes FILE.cues for each recording: the pitch and the cues of every frame as 32-bit floats, so
// that the onset network is trained on exactly what it will be fed.
#include <span>
#include <string>

#include "analysis/transcribe/cues.hpp"
#include "analysis/transcribe/frame_analyser.hpp"
#include "analysis/transcribe/note_stream.hpp"
#include "analysis/transcribe/onset_network.hpp"
#include "io/audio/reader.hpp"
#include "support/output_file.hpp"

int main(int count, char** words) {
  namespace transcribe = prismfft::transcribe;
  const transcribe::Options options = transcribe::with_method_range({});
  for (const std::string path : std::span(words + 1, count - 1)) {
    auto reader = prismfft::audio::Reader::open(path);
    transcribe::History history;
    transcribe::CueReader cues(history, options.a4, -transcribe::kNetworkReach);
    std::string bytes;
    const auto write_until = [&](transcribe::FrameIndex end) {
      while (cues.place() < end) {
        const std::pair row{static_cast<float>(history[cues.place()].pitch), cues.next()};
        bytes.append(reinterpret_cast<const char*>(&row), sizeof row);
      }
    };
    transcribe::FrameAnalyser analyser(reader.rate(), options,
                                       [&](const transcribe::HeardFrame& frame) {
                                         history.push(frame);
                                         write_until(history.end() - transcribe::kCueReach);
                                       });
    reader.for_each_mono_block([&](std::span<const float> block) { analyser.push(block); });
    analyser.finish();
    write_until(history.end() + transcribe::kNetworkReach);
    prismfft::support::write_whole_file(path + ".cues", bytes);
  }
  return 0;
}
