#include "io/audio/downmix.hpp"

#include <algorithm>
#include <cmath>

namespace prismfft::audio {
namespace {

constexpr double kPolaritySeconds = 3;
// A likeness of -1 is an exact opposite. The gap keeps a channel from flipping to and fro.
constexpr double kOpposedLikeness = -0.7;
constexpr double kUnopposedLikeness = -0.2;
// Fewer can be opposed by chance.
constexpr std::size_t kLeastJudgedFrames = 64;

}  // namespace

Downmix::Downmix(int channels, int rate) : channels_(channels), rate_(rate) {}

void Downmix::judge(std::span<const float> interleaved, std::size_t frames) {
  const std::size_t count = channels_.size();
  const auto product_of = [&](std::size_t a, std::size_t b) {
    float sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t frame = 0; frame < frames; ++frame) {
      sum += interleaved[frame * count + a] * interleaved[frame * count + b];
    }
    return sum;
  };
  frames_seen_ += frames;
  double kept = std::exp(-static_cast<double>(frames) / (kPolaritySeconds * rate_));
  for (std::size_t c = 0; c < count; ++c) {
    channels_[c].energy = kept * channels_[c].energy + product_of(c, c);
  }
  const auto loudest = std::ranges::max_element(channels_, {}, &Channel::energy);
  if (loudest->energy > 4 * channels_[reference_].energy) {
    reference_ = loudest - channels_.begin();
    loudest->sign = 1;
    kept = 0;
  }
  for (std::size_t c = 0; c < count; ++c) {
    if (c == reference_) continue;
    Channel& channel = channels_[c];
    channel.product = kept * channel.product + product_of(c, reference_);
    if (frames_seen_ < kLeastJudgedFrames) continue;
    const double mean_energy = (channel.energy + channels_[reference_].energy) / 2;
    if (channel.product < kOpposedLikeness * mean_energy) channel.sign = -1;
    if (channel.product > kUnopposedLikeness * mean_energy) channel.sign = 1;
    if (channel.sign < 0) channel.turned_frames += frames;
  }
}

void Downmix::mix(std::span<const float> interleaved, std::span<float> mono) {
  judge(interleaved, mono.size());
  const std::size_t count = channels_.size();
  for (std::size_t frame = 0; frame < mono.size(); ++frame) {
    float sum = 0;
    for (std::size_t c = 0; c < count; ++c)
      sum += channels_[c].sign * interleaved[frame * count + c];
    mono[frame] = sum / static_cast<float>(count);
  }
}

std::optional<std::size_t> Downmix::inverted_channel() const {
  const auto most = std::ranges::max_element(channels_, {}, &Channel::turned_frames);
  if (static_cast<double>(most->turned_frames) < rate_ / 4) return {};
  return most - channels_.begin();
}

}  // namespace prismfft::audio
