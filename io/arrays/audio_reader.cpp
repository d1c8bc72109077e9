#include <stdexcept>
#include <utility>

#include "io/arrays/array_source.hpp"

namespace prismfft::io {
namespace {

/// A row for each channel. Not every format can seek or knows its length, so the file is decoded
/// once to count its frames and once more to read them.
class AudioArrayReader final : public ArrayReader {
 public:
  explicit AudioArrayReader(ArraySource source) : source_(std::move(source)) {
    audio::Reader reader = open();
    reader.on_remark([this](const std::string& remark) { remarks_.push_back(remark); });
    info_.channels = static_cast<std::size_t>(reader.channels());
    frames_ = for_each_sample(reader, [](std::size_t, std::size_t, double) {});
    if (info_.channels > 1) info_.dimensions.push_back(info_.channels);
    info_.dimensions.push_back(frames_);
  }

  void read(std::size_t first, std::size_t count, Scalars into) override {
    const auto samples = std::get<std::span<double>>(into);
    audio::Reader reader = open();
    const auto keep = [&](std::size_t frame, std::size_t channel, double sample) {
      const std::size_t index = channel * frames_ + frame;
      if (index >= first && index - first < count) samples[index - first] = sample;
    };
    if (for_each_sample(reader, keep) != frames_) {
      throw std::runtime_error(source_.path.string() + ": the file changed while it was read");
    }
  }

 private:
  audio::Reader open() const { return audio::Reader::open(source_.path.string(), source_.raw); }

  /// Returns the number of frames.
  template <typename Visit>
  static std::size_t for_each_sample(audio::Reader& reader, const Visit& visit) {
    const auto channels = static_cast<std::size_t>(reader.channels());
    std::vector<double> block(4096 * channels);
    std::size_t passed = 0;
    while (const std::size_t frames = reader.read_interleaved(block)) {
      for (std::size_t frame = 0; frame < frames; ++frame, ++passed) {
        for (std::size_t channel = 0; channel < channels; ++channel) {
          visit(passed, channel, block[frame * channels + channel]);
        }
      }
    }
    return passed;
  }

  ArraySource source_;
  std::size_t frames_ = 0;
};

}  // namespace

ArrayReaderPtr open_audio_array(const ArraySource& source) {
  return std::make_unique<AudioArrayReader>(source);
}

}  // namespace prismfft::io
