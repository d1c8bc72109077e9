// libsndfile believes the length in a header, and guesses one for an MP3 that has none. It is shown
// these bytes instead, whose header has been checked against the data and mended where it is short.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "io/audio/byte_source.hpp"
#include "io/audio/containers.hpp"

namespace prismfft::audio {

class CheckedSound final : public ByteSource {
 public:
  /// `whole` must outlive it. Throws std::runtime_error with words that follow the file's name.
  explicit CheckedSound(ByteSource& whole);

  std::size_t read_at(std::int64_t offset, std::span<char> bytes) override;
  /// Negative too where the decoder would guess a length from it.
  std::int64_t size() const override;
  void hold(std::int64_t count) override { whole_.hold(start_ + count); }

  /// The frames that a FLAC header promised before they were hidden, or 0.
  std::int64_t hidden_frames() const { return hidden_frames_; }
  /// Once the decoder has ended: how the header and the data disagree, or "" if they do not.
  std::string disagreement();

 private:
  void check_stated_length(const StatedLength& length);
  void check_mpeg_length();
  void hide_flac_length();
  void overwrite(std::int64_t offset, std::int64_t value, int width, bool big_endian);

  ByteSource& whole_;
  std::int64_t start_;  ///< after the tags in front
  bool hides_size_ = false;
  std::int64_t patch_offset_ = 0;
  std::string patch_;
  std::int64_t hidden_frames_ = 0;
  std::optional<StatedLength> piped_length_;  ///< which can be checked only at the end
  std::string disagreement_;
};

}  // namespace prismfft::audio
