// The default method: pitch and spectra, then cues, then the network's verdicts, then notes.
#include "analysis/transcribe/frame_analyser.hpp"
#include "analysis/transcribe/note_builder.hpp"

namespace prismfft::transcribe {
namespace {

class HarmonicStream final : public NoteStream {
 public:
  HarmonicStream(double rate, const Options& options)
      : analyser_(rate, options,
                  [this](const HeardFrame& frame) {
                    history_.push(frame);
                    read_cues_until(history_.end() - kCueReach);
                  }),
        cues_(history_, options.a4, -kNetworkReach),
        builder_(history_, options.a4) {}

  std::vector<PlayedNote> push(std::span<const float> samples) override {
    analyser_.push(samples);
    return builder_.take();
  }

  std::vector<PlayedNote> finish() override {
    analyser_.finish();
    read_cues_until(history_.end() + kNetworkReach);
    builder_.finish();
    return builder_.take();
  }

 private:
  void read_cues_until(FrameIndex end) {
    while (cues_.place() < end) {
      const Verdict verdict = network_.push(cues_.next());
      if (cues_.place() > kNetworkReach) builder_.add(verdict);
    }
  }

  History history_;
  FrameAnalyser analyser_;
  CueReader cues_;
  OnsetNetwork network_;
  NoteBuilder builder_;
};

}  // namespace

std::unique_ptr<NoteStream> make_harmonic_stream(double rate, const Options& options) {
  return std::make_unique<HarmonicStream>(rate, options);
}

}  // namespace prismfft::transcribe
