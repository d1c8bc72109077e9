// Every analysis of a stream keeps the same rules.
#include <gtest/gtest.h>

#include <stdexcept>

#include "prismfft/chords.hpp"
#include "prismfft/formants.hpp"
#include "prismfft/notes.hpp"
#include "prismfft/transcribe.hpp"
#include "tests/analysis/notes/tones.hpp"

namespace prismfft::tones {
namespace {

template <typename Analysis>
class Stream : public testing::Test {};

using StreamAnalyses = testing::Types<NoteFinder, ChordFinder, transcribe::Transcriber,
                                      formants::TrajectoryTracker, formants::SpeechTracker>;
TYPED_TEST_SUITE(Stream, StreamAnalyses, );

TYPED_TEST(Stream, RefusesARateOutsideTheLimits) {
  for (const double rate : {-1.0, 999.0, 768001.0, std::nan("")}) {
    EXPECT_THROW(TypeParam{rate}, std::invalid_argument) << rate;
  }
}

TYPED_TEST(Stream, SaysWhereAnUnusableSampleIs) {
  TypeParam analysis(8000);
  analysis.push(Sound(2000));
  for (const float sample : {NAN, -INFINITY, 1e30F}) {
    Sound sound(3000);
    sound[2000] = sample;
    try {
      analysis.push(sound);
      ADD_FAILURE() << sample;
    } catch (const std::invalid_argument& error) {
      EXPECT_NE(std::string(error.what()).find("at 0.5000 s"), std::string::npos) << error.what();
    }
  }
}

TYPED_TEST(Stream, MayMoveAndEndTwiceButTakesNothingAfterItsEnd) {
  const Sound sound = tone(440, 0.3, 48000);
  TypeParam first(48000);
  first.push(sound);
  TypeParam moved = std::move(first);
  moved.push(sound);
  moved.finish();
  EXPECT_NO_THROW(moved.finish());
  EXPECT_THROW(moved.push(sound), std::invalid_argument);
}

}  // namespace
}  // namespace prismfft::tones
