// What a Reader needs from the library that knows the formats.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "io/audio/byte_source.hpp"
#include "io/audio/reader.hpp"

namespace prismfft::audio {

struct SoundHeader {
  int rate = 0;
  int channels = 0;
  std::int64_t frames = 0;       ///< 0 if it is not known
  bool promises_frames = false;  ///< so that fewer of them mean damage
  bool holds_integers = false;   ///< so that every sample is finite
};

class Decoder {
 public:
  virtual ~Decoder() = default;

  virtual const SoundHeader& header() const = 0;
  /// Interleaved, with a full scale of 1. Returns the frames read.
  virtual std::size_t read(std::span<float> samples) = 0;
  virtual std::size_t read(std::span<double> samples) = 0;
  /// Why the latest read fell short, or "" at a proper end.
  virtual std::string fault() const = 0;
};

/// `source` outlives the decoder. Throws std::runtime_error with words that follow the file's name,
/// such as "is not audio".
std::unique_ptr<Decoder> open_decoder(ByteSource& source,
                                      const std::optional<RawFormat>& headerless);

}  // namespace prismfft::audio
