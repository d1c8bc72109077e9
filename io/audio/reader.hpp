// Streams samples from anything that libsndfile reads, so memory does not grow with length.
// Empty, truncated, damaged and non-audio input throws std::runtime_error, at the latest from the
// read that reaches its end.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/sound.hpp"

namespace prismfft::audio {

inline constexpr int kMostChannels = 1024;

enum class RawEncoding { u8, s8, s16, s24, s32, f32, f64 };

/// How to read input without a header: files named *.raw or *.pcm, and pipes if `rate` is set.
struct RawFormat {
  int rate = 0;  ///< 0 is "not given", and a headerless file is then refused
  int channels = 1;
  bool big_endian = false;
  RawEncoding encoding = RawEncoding::s16;
};

/// The endings of audio files, in lower case and with the dot, for walking folders.
std::vector<std::string> file_extensions();
bool has_audio_extension(std::string_view name);
/// Whether a file's first bytes are unmistakably those of audio.
bool is_audio_header(std::string_view start);

class Reader {
 public:
  /// A file or a named pipe; "-" is standard input.
  static Reader open(const std::string& path, const RawFormat& raw = {});
  /// A copy at `path` of the file that the user knows as `name`.
  static Reader open_as(const std::string& path, const std::string& name, const RawFormat& raw);
  /// A whole file in memory, which must outlive the reader.
  static Reader from_bytes(std::string_view bytes, const std::string& name,
                           const RawFormat& raw = {});

  Reader(Reader&&) noexcept;
  Reader& operator=(Reader&&) noexcept;
  ~Reader();

  int rate() const;
  int channels() const;
  bool is_pipe() const;
  /// The length by the header, or 0 if that does not say.
  double stated_seconds() const;
  /// Called every few milliseconds while a pipe is silent. Returning false ends the input.
  void while_waiting(std::function<bool()> keep_waiting);
  /// Called during reads, with what the user should know of an odd file. It does not name the file.
  void on_remark(std::function<void(const std::string&)> remark);

  /// Each returns the frames read, which are fewer than fit only at the end. Full scale is 1.
  std::size_t read_interleaved(std::span<float> samples);
  std::size_t read_interleaved(std::span<double> samples);
  /// The mean of the channels, with an inverted one turned back. Returns 0 only at the end.
  std::size_t read_mono(std::span<float> samples);

  /// Calls `consume(std::span<const float>)` on mono blocks until the end.
  template <typename Consume>
  void for_each_mono_block(Consume&& consume) {
    std::vector<float> block(8192);
    while (const std::size_t frames = read_mono(block)) {
      consume(std::span<const float>(block.data(), frames));
    }
  }

 private:
  struct State;
  explicit Reader(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace prismfft::audio
