#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <numbers>
#include <random>

#include "analysis/transcribe/octave_stream.hpp"
#include "tests/analysis/notes/tones.hpp"

namespace prismfft::transcribe {
namespace {

constexpr double kVoiceRate = 16000;
constexpr double kVoiceNote = 0.4;

/// Sings notes of equal length, with one unbroken phase.
struct Voice {
  std::vector<int> notes;
  double gap = 0;  ///< seconds of silence at the end of each note
  /// Semitones off the note, given the time into the note and into the melody.
  std::function<double(double, double)> bend = [](double, double) { return 0.0; };

  std::vector<float> sing() const {
    std::vector<float> sound;
    double phase = 0;
    for (int n = 0; n < notes.size() * kVoiceNote * kVoiceRate; ++n) {
      const double time = n / kVoiceRate;
      const auto index = std::min(static_cast<std::size_t>(time / kVoiceNote), notes.size() - 1);
      const double into = time - index * kVoiceNote;
      phase += 2 * std::numbers::pi * tones::hertz(notes[index] + bend(into, time)) / kVoiceRate;
      const double gain =
          gap == 0 ? 1 : std::clamp(std::min(into, kVoiceNote - gap - into) / 0.01, 0.0, 1.0);
      sound.push_back(
          gain * (0.2 * std::sin(phase) + 0.25 * std::sin(2 * phase) + 0.1 * std::sin(3 * phase)));
    }
    return sound;
  }
};

std::vector<PlayedNote> hear_in_blocks(std::span<const float> sound, Method method,
                                       std::size_t block = 4096) {
  Transcriber transcriber(kVoiceRate, {method});
  std::vector<PlayedNote> notes;
  for (std::size_t first = 0; first < sound.size(); first += block) {
    for (const auto& note :
         transcriber.push(sound.subspan(first, std::min(block, sound.size() - first)))) {
      notes.push_back(note);
    }
  }
  for (const auto& note : transcriber.finish()) notes.push_back(note);
  return notes;
}

void expect_melody(const std::vector<PlayedNote>& heard, const Voice& voice) {
  std::vector<int> numbers(heard.size());
  std::ranges::transform(heard, numbers.begin(), &PlayedNote::midi);
  ASSERT_EQ(numbers, voice.notes);
  for (std::size_t n = 0; n < heard.size(); ++n) {
    EXPECT_NEAR(heard[n].onset, n * kVoiceNote, 0.05) << n;
    EXPECT_NEAR(heard[n].offset, (n + 1) * kVoiceNote - voice.gap, 0.08) << n;
  }
}

TEST(Listening, BothMethodsHearRepeatsLeapsAndLegato) {
  for (const Method method : {Method::harmonic, Method::wavelet}) {
    for (const Voice& voice :
         {Voice{{60, 60, 60, 72, 72, 48, 48, 83}, 0.03}, Voice{{57, 59, 60, 72, 71, 64, 52}}}) {
      expect_melody(hear_in_blocks(voice.sing(), method), voice);
    }
  }
}

TEST(Listening, VibratoAndScoopsAreOneNoteEach) {
  const Voice vibrato{
      {64, 65, 69, 67, 60}, 0, [](double, double time) { return 0.7 * std::sin(35 * time); }};
  expect_melody(hear_in_blocks(vibrato.sing(), Method::harmonic), vibrato);
  const Voice scoops{
      {55, 59, 62, 62}, 0.06, [](double into, double) { return -2 * std::exp(-into / 0.05); }};
  expect_melody(hear_in_blocks(scoops.sing(), Method::harmonic), scoops);
}

TEST(Listening, ASingerWhoSinksKeepsTheTune) {
  const Voice voice{{60, 62, 64, 65, 67, 65, 64, 62, 60, 64, 67, 64, 60, 62, 59, 60},
                    0.05,
                    [](double, double time) { return -0.14 * time; }};
  expect_melody(hear_in_blocks(voice.sing(), Method::harmonic), voice);
}

TEST(Listening, EchoAddsNoNotesAndHidesNoLeaps) {
  const Voice voice{{62, 69, 66, 67, 55, 67, 74, 71}, 0.04};
  const std::vector<float> dry = voice.sing();
  std::vector<float> wet = dry;
  std::mt19937 random(3);
  std::normal_distribution<float> normal;
  for (std::size_t delay = 300; delay < 6000; delay += 40 + random() % 200) {
    const float gain = 0.13F * normal(random) * std::exp(-7.0F * delay / kVoiceRate);
    for (std::size_t n = delay; n < wet.size(); ++n) wet[n] += gain * dry[n - delay];
  }
  expect_melody(hear_in_blocks(wet, Method::harmonic), voice);
}

TEST(Listening, RandomMelodiesAreHeardAtAnyLevel) {
  std::mt19937 random(4);
  for (const float level : {1.0F, 0.03F, 0.005F}) {
    // A faint, steady bass note that starts with the stream would pass for mains hum.
    Voice voice{{60}, 0.05};
    for (int n = 0; n < 12; ++n) voice.notes.push_back(40 + random() % 50);
    std::vector<float> sound = voice.sing();
    for (float& sample : sound) sample *= level;
    expect_melody(hear_in_blocks(sound, Method::harmonic), voice);
  }
}

TEST(Listening, ALongNoteIsOneAndASlowSlideEndsOnAnother) {
  const Voice slide{std::vector<int>(20, 57), 0,
                    [](double, double time) { return std::clamp(2.5 * (time - 5), 0.0, 2.0); }};
  const auto heard = hear_in_blocks(slide.sing(), Method::harmonic);
  ASSERT_EQ(heard.size(), 2U);
  EXPECT_EQ(std::pair(heard[0].midi, heard[1].midi), std::pair(57, 59));
  EXPECT_NEAR(heard[1].onset, 5.4, 0.4);
  EXPECT_NEAR(heard[1].offset, 8, 0.05);
}

TEST(Listening, BlockSizeChangesNothingAndNotesComePromptly) {
  const std::vector<float> sound = Voice{{60, 64, 64, 67, 72}, 0.05}.sing();
  for (const Method method : {Method::harmonic, Method::wavelet}) {
    const auto whole = hear_in_blocks(sound, method, sound.size());
    const auto pieces = hear_in_blocks(sound, method, 37);
    ASSERT_EQ(whole.size(), pieces.size());
    for (std::size_t n = 0; n < whole.size(); ++n) {
      EXPECT_NEAR(whole[n].onset, pieces[n].onset, 1e-6);
      EXPECT_NEAR(whole[n].offset, pieces[n].offset, 1e-6);
    }
    EXPECT_GE(Transcriber(kVoiceRate, {method}).push(sound).size(), 2U);
  }
}

TEST(Listening, SilenceAConstantAndNoiseHaveNoNotes) {
  std::mt19937 random(1);
  std::vector<float> noise(32000);
  for (float& sample : noise) sample = std::normal_distribution<float>(0, 0.1F)(random);
  for (const Method method : {Method::harmonic, Method::wavelet}) {
    for (const auto& sound :
         {std::vector<float>(), std::vector<float>(9000), std::vector<float>(9000, 0.5F), noise}) {
      EXPECT_EQ(hear_in_blocks(sound, method).size(), 0U);
    }
    EXPECT_THROW(hear_in_blocks(std::vector<float>{NAN}, method), std::invalid_argument);
  }
}

TEST(Wavelet, OverlapAddIsConvolution) {
  std::mt19937 random(2);
  std::vector<float> taps(150), signal(640);
  for (auto* values : {&taps, &signal}) {
    for (float& value : *values) value = std::normal_distribution<float>()(random);
  }
  OverlapAdd filter(taps, 64);
  for (std::size_t first = 0; first < signal.size(); first += 64) {
    const auto block = filter.convolve(std::span(signal).subspan(first, 64));
    for (std::size_t n = first; n < first + 64; ++n) {
      double direct = 0;
      for (std::size_t k = 0; k <= std::min(n, taps.size() - 1); ++k)
        direct += taps[k] * signal[n - k];
      ASSERT_NEAR(block[n - first], direct, 1e-4);
    }
  }
}

TEST(Wavelet, AFilterPassesItsOctaveAndStopsTheNext) {
  const std::vector<float> taps = octave_filter(254.2);
  const auto gain = [&](double hertz) {
    std::complex<double> sum;
    for (std::size_t n = 0; n < taps.size(); ++n) {
      sum += std::polar<double>(1, 2 * std::numbers::pi * hertz * n / kWaveletRate) *
             static_cast<double>(taps[n]);
    }
    return std::abs(sum);
  };
  for (int midi = 60; midi < 72; ++midi) EXPECT_GT(gain(tones::hertz(midi)), 0.3) << midi;
  for (int midi = 74; midi < 108; ++midi) EXPECT_LT(gain(tones::hertz(midi)), 0.01) << midi;
  EXPECT_LT(gain(0), 1e-4);
}

TEST(Wavelet, MergingKeepsTheLowerNoteForTheTimeOfBoth) {
  const auto merged = [](const PlayedNote& first, const PlayedNote& second) {
    OctaveMerger merger;
    std::vector<PlayedNote> melody;
    merger.add(first, melody);
    merger.add(second, melody);
    merger.settle(99, melody);
    std::vector<double> flat;
    for (const auto& note : melody)
      flat.insert(flat.end(), {note.onset, note.offset, note.frequency});
    return flat;
  };
  for (const auto& [first, second] : {std::pair{440.0, 880.0}, {880.0, 440.0}}) {
    EXPECT_EQ(merged({0, 2, 0, first}, {0.5, 3, 0, second}), (std::vector<double>{0, 3, 440}));
    EXPECT_EQ(merged({0, 2, 0, first}, {0.5, 1, 0, second}), (std::vector<double>{0, 2, 440}));
    EXPECT_EQ(merged({0, 2, 0, first}, {2.5, 3, 0, second}),
              (std::vector<double>{0, 2, first, 2.5, 3, second}));
  }
}

}  // namespace
}  // namespace prismfft::transcribe
