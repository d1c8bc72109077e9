#include "io/audio/wav.hpp"

#include <fmt/core.h>
#include <sndfile.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

namespace prismfft::audio {
namespace {

struct GrowingBytes {
  std::string bytes;
  sf_count_t position = 0;

  static GrowingBytes& of(void* self) { return *static_cast<GrowingBytes*>(self); }
  static sf_count_t length(void* self) { return std::ssize(of(self).bytes); }
  static sf_count_t tell(void* self) { return of(self).position; }
  static sf_count_t read(void*, sf_count_t, void*) { return 0; }
  static sf_count_t seek(sf_count_t offset, int whence, void* self) {
    if (whence != SEEK_SET) offset += whence == SEEK_CUR ? tell(self) : length(self);
    return of(self).position = offset;
  }
  static sf_count_t write(const void* data, sf_count_t count, void* self) {
    GrowingBytes& target = of(self);
    target.bytes.resize(std::max(length(self), target.position + count));
    std::copy_n(static_cast<const char*>(data), count, target.bytes.begin() + target.position);
    target.position += count;
    return count;
  }
};

}  // namespace

std::string encode_wav(std::span<const float> interleaved, int rate, int channels,
                       WavEncoding encoding) {
  const int subtype = encoding == WavEncoding::s16 ? SF_FORMAT_PCM_16 : SF_FORMAT_FLOAT;
  const int container = interleaved.size() < 1'000'000'000 ? SF_FORMAT_WAV : SF_FORMAT_RF64;
  SF_INFO info{.samplerate = rate, .channels = channels, .format = container | subtype};
  SF_VIRTUAL_IO callbacks{GrowingBytes::length, GrowingBytes::seek, GrowingBytes::read,
                          GrowingBytes::write, GrowingBytes::tell};
  GrowingBytes output;
  constexpr std::size_t kHeaderRoom = 256;
  output.bytes.reserve(kHeaderRoom + interleaved.size() * (encoding == WavEncoding::s16 ? 2 : 4));
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file(
      sf_open_virtual(&callbacks, SFM_WRITE, &info, &output), sf_close);
  if (file) {
    sf_command(file.get(), SFC_SET_CLIPPING, nullptr, SF_TRUE);
    // The peak chunk holds the time of writing, so equal sounds would give unequal files.
    sf_command(file.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
  }
  const sf_count_t count = std::ssize(interleaved);
  if (!file || sf_write_float(file.get(), interleaved.data(), count) != count) {
    throw std::invalid_argument(
        fmt::format("cannot write {} samples as {} channels at {} Hz", count, channels, rate));
  }
  file.reset();
  return std::move(output.bytes);
}

}  // namespace prismfft::audio
