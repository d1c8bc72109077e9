#include "io/audio/decoder.hpp"
#include "io/audio/wav.hpp"
#include "support/absent.hpp"

namespace prismfft::audio {

std::unique_ptr<Decoder> open_decoder(ByteSource& /*source*/,
                                      const std::optional<RawFormat>& /*headerless*/) {
  throw std::runtime_error("cannot be read: " + lacking("libsndfile", "read audio"));
}

std::string encode_wav(std::span<const float> /*interleaved*/, int /*rate*/, int /*channels*/,
                       WavEncoding /*encoding*/) {
  fail_for_want_of("libsndfile", "write audio");
}

}  // namespace prismfft::audio
