#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>

#include "io/audio/reader.hpp"
#include "io/audio/wav.hpp"
#include "tests/analysis/notes/tones.hpp"

namespace prismfft::tones {
namespace {

Sound all_samples(audio::Reader reader) {
  Sound samples;
  Sound block(1000 * reader.channels());
  while (const std::size_t frames = reader.read_interleaved(std::span(block))) {
    samples.insert(samples.end(), block.begin(), block.begin() + frames * reader.channels());
  }
  return samples;
}

TEST(AudioReader, ReadsBackWhatWasWrittenAndMixesChannels) {
  const Sound samples = with_noise(Sound(3 * 2500), 0.2);
  const std::string bytes = audio::encode_wav(samples, 96000, 3, audio::WavEncoding::f32);
  EXPECT_EQ(all_samples(audio::Reader::from_bytes(bytes, "a.wav")), samples);
  auto reader = audio::Reader::from_bytes(bytes, "a.wav");
  Sound mono(2);
  reader.read_mono(mono);
  EXPECT_EQ(reader.rate(), 96000);
  EXPECT_FLOAT_EQ(mono[1], (samples[3] + samples[4] + samples[5]) / 3);
}

TEST(AudioReader, RefusesAFileCutAnywhere) {
  const std::string bytes = audio::encode_wav(Sound(40, 0.5F), 8000);
  for (std::size_t size = 0; size + 1 < bytes.size(); ++size) {
    const auto part = std::string_view(bytes).substr(0, size);
    EXPECT_THROW(all_samples(audio::Reader::from_bytes(part, "a.wav")), std::runtime_error) << size;
  }
}

TEST(AudioReader, TakesHeaderlessSamplesInEitherByteOrder) {
  const std::string_view bytes("\x40\x00\xc0\x00", 4);
  EXPECT_EQ(all_samples(audio::Reader::from_bytes(bytes, "a.RAW", {8000, 1, true})),
            (Sound{0.5, -0.5}));
  EXPECT_EQ(all_samples(audio::Reader::from_bytes(bytes, "a.raw", {8000})),
            (Sound{64 / 32768.F, 192 / 32768.F}));
  EXPECT_THROW(audio::Reader::from_bytes(bytes, "a.raw"), std::runtime_error);
}

TEST(AudioReader, AgreesWithOtherReadersOnFilesFromRealPrograms) {
  const char* data = std::getenv("PRISMFFT_DATA");
  if (data == nullptr || *data == '\0') GTEST_SKIP() << "PRISMFFT_DATA is not set";
  const std::string folder = std::string(data) + "/audio-formats/";
  std::ifstream expected(folder + "expected.csv");
  int files = 0;
  std::string name;
  while (expected.ignore(1000, '\n') && std::getline(expected, name, ',')) {
    int rate = 0;
    int channels = 0;
    std::size_t frames = 0;
    double rms = 0;
    char comma = 0;
    expected >> rate >> comma >> channels >> comma >> frames >> comma >> rms;
    auto reader = audio::Reader::open(folder + name);
    EXPECT_EQ(reader.rate(), rate) << name;
    EXPECT_EQ(reader.channels(), channels) << name;
    const Sound samples = all_samples(std::move(reader));
    EXPECT_NEAR(samples.size(), frames * channels, name.ends_with(".mp3") ? 2304 : 0) << name;
    EXPECT_NEAR(rms_of(samples) / rms, 1, name.ends_with(".mp3") ? 0.01 : 0.001) << name;
    ++files;
  }
  EXPECT_GT(files, 0);
}

}  // namespace
}  // namespace prismfft::tones
