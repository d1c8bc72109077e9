#include "analysis/audio/resampler.hpp"

#include <gtest/gtest.h>

#include "tests/analysis/notes/tones.hpp"

namespace prismfft::tones {
namespace {

TEST(Resampler, KeepsTimeAndLength) {
  const Sound input = tone(440, 0.5, 48000, {1});
  const Sound wanted = tone(440, 0.5, 10000, {1});
  audio::Resampler resampler(48000, 10000);
  Sound output;
  for (std::size_t at = 0; at <= input.size(); at += 100) {
    const auto part =
        at < input.size() ? resampler.push(std::span(input).subspan(at, 100)) : resampler.finish();
    output.insert(output.end(), part.begin(), part.end());
  }
  ASSERT_EQ(output.size(), wanted.size());
  for (std::size_t i = 200; i + 200 < output.size(); ++i) ASSERT_NEAR(output[i], wanted[i], 1e-4);
}

}  // namespace
}  // namespace prismfft::tones
