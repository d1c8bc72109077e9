#include <algorithm>
#include <cmath>

#include "analysis/audio/resampler.hpp"
#include "analysis/pitch/naming.hpp"
#include "analysis/transcribe/octave_stream.hpp"

namespace prismfft::transcribe {
namespace {

class WaveletStream final : public NoteStream {
 public:
  WaveletStream(double rate, const Options& options) : resampler_(rate, kWaveletRate) {
    const auto octave_of = [&](double frequency) {
      return static_cast<int>(pitch::midi_of(frequency, options.a4) + 0.501) / 12;
    };
    // A period needs a few samples to have a maximum.
    const int last = octave_of(std::min(options.highest, kWaveletRate / 5));
    for (int octave = octave_of(options.lowest); octave <= last; ++octave) {
      octaves_.emplace_back(12 * octave, options);
    }
  }

  std::vector<PlayedNote> push(std::span<const float> samples) override {
    take(resampler_.push(samples));
    return std::exchange(melody_, {});
  }

  std::vector<PlayedNote> finish() override {
    take(resampler_.finish());
    const double delay = octaves_.empty() ? 0 : octaves_.front().delay();
    take(std::vector<float>(std::lround((2 * delay + 0.1) * kWaveletRate) + kWaveletBlock));
    merger_.settle(1e300, melody_);
    return std::exchange(melody_, {});
  }

 private:
  void take(std::span<const float> samples) {
    for (const float sample : samples) {
      block_.push_back(sample);
      if (block_.size() < kWaveletBlock) continue;
      energy_.push(block_);
      for (OctaveStream& octave : octaves_) octave.push(block_, energy_);
      block_.clear();
      merge();
    }
  }

  void merge() {
    double settled = 1e300;
    for (const OctaveStream& octave : octaves_) settled = std::min(settled, octave.settled_until());
    const auto next_onset = [](const OctaveStream& octave) {
      return octave.notes.empty() ? 1e300 : octave.notes.front().onset;
    };
    while (!octaves_.empty()) {
      OctaveStream& earliest = *std::ranges::min_element(octaves_, {}, next_onset);
      if (next_onset(earliest) >= settled) break;
      merger_.add(earliest.notes.front(), melody_);
      earliest.notes.pop_front();
    }
    merger_.settle(settled, melody_);
  }

  audio::Resampler resampler_;
  std::vector<float> block_;
  InputEnergy energy_;
  std::vector<OctaveStream> octaves_;
  OctaveMerger merger_;
  std::vector<PlayedNote> melody_;
};

}  // namespace

std::unique_ptr<NoteStream> make_wavelet_stream(double rate, const Options& options) {
  return std::make_unique<WaveletStream>(rate, options);
}

}  // namespace prismfft::transcribe
