// The mean of the channels, with any that is wired the wrong way round turned back, since it would
// cancel the sound of the others.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace prismfft::audio {

class Downmix {
 public:
  Downmix(int channels, int rate);

  /// `interleaved` has a frame for each of `mono`.
  void mix(std::span<const float> interleaved, std::span<float> mono);
  /// A channel, from 0, that has been turned for more than a moment.
  std::optional<std::size_t> inverted_channel() const;

 private:
  /// The sums cover the last few seconds.
  struct Channel {
    double energy = 0;
    double product = 0;  ///< with the reference
    float sign = 1;
    std::size_t turned_frames = 0;
  };

  void judge(std::span<const float> interleaved, std::size_t frames);

  std::vector<Channel> channels_;
  std::size_t reference_ = 0;  ///< among the loudest
  std::size_t frames_seen_ = 0;
  double rate_;
};

}  // namespace prismfft::audio
