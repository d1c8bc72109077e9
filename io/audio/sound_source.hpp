// Sound as it happens: a microphone, a pipe, or a file played at its own pace.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "io/audio/reader.hpp"

namespace prismfft::audio {

class SoundSource {
 public:
  SoundSource() = default;
  SoundSource(const SoundSource&) = delete;
  SoundSource& operator=(const SoundSource&) = delete;
  virtual ~SoundSource() = default;

  virtual double rate() const = 0;
  /// Waits for mono samples and returns how many came; 0 is the end.
  virtual std::size_t read(std::span<float> samples) = 0;
  /// Called every few milliseconds while no sound comes. Returning false ends the sound.
  virtual void while_waiting(std::function<bool()> keep_waiting) = 0;
};

/// The default input, or the first whose name holds `device`. Throws std::runtime_error if there is
/// no microphone.
std::unique_ptr<SoundSource> open_microphone(const std::string& device = "");

/// A file, or "-" for standard input. If `paced`, it comes no faster than it would sound.
std::unique_ptr<SoundSource> open_stream(const std::string& path, const RawFormat& raw, bool paced,
                                         const std::function<void(const std::string&)>& warn);

}  // namespace prismfft::audio
