#include "io/audio/checked_sound.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "io/audio/mpeg_frames.hpp"

namespace prismfft::audio {
namespace {

// More zeros than this after the samples are silence, not padding.
constexpr std::size_t kMostPaddingBytes = 1 << 16;

bool is_sound(const std::string& following, int name_width) {
  const bool is_silence = following.size() == kMostPaddingBytes &&
                          following.find_first_not_of('\0') >= kMostPaddingBytes - 32;
  return is_silence || !is_metadata(following, name_width);
}

bool starts_another_recording(const std::string& following) {
  return following.starts_with("RIFF") || following.starts_with("FORM") ||
         following.starts_with(".snd");
}

}  // namespace

CheckedSound::CheckedSound(ByteSource& whole) : whole_(whole), start_(after_id3_tags(whole, 0)) {
  if (text_at(0, 1).empty()) throw std::runtime_error("is truncated: it ends within its ID3 tag");
  const std::string magic = text_at(0, 4);
  if (magic == "OggS") {
    if (!whole_.is_pipe()) check_ogg_pages(*this);
  } else if (magic == "fLaC") {
    hide_flac_length();
  } else if (starts_with_mpeg_frame(*this)) {
    check_mpeg_length();
  } else if (const auto length = stated_length(*this)) {
    check_stated_length(*length);
  }
}

std::size_t CheckedSound::read_at(std::int64_t offset, std::span<char> bytes) {
  if (offset > INT64_MAX / 2) return 0;
  // The decoder would read on past the samples, and a pipe cannot give those bytes again.
  if (piped_length_ && offset < piped_length_->end()) {
    bytes = bytes.first(std::min(std::ssize(bytes), piped_length_->end() - offset));
  }
  const std::size_t count = whole_.read_at(start_ + offset, bytes);
  const std::int64_t end =
      std::min(offset + static_cast<std::int64_t>(count), patch_offset_ + std::ssize(patch_));
  for (std::int64_t at = std::max(offset, patch_offset_); at < end; ++at) {
    bytes[at - offset] = patch_[at - patch_offset_];
  }
  return count;
}

std::int64_t CheckedSound::size() const {
  return hides_size_ || whole_.is_pipe() ? -1 : whole_.size() - start_;
}

void CheckedSound::overwrite(std::int64_t offset, std::int64_t value, int width, bool big_endian) {
  patch_offset_ = offset;
  for (int byte = 0; byte < width; ++byte) patch_ += static_cast<char>(value >> 8 * byte);
  if (big_endian) std::ranges::reverse(patch_);
}

void CheckedSound::check_stated_length(const StatedLength& length) {
  if (whole_.is_pipe()) {
    if (length.bytes == 0) {
      overwrite(length.field, 0x7fffffff, length.width, length.big_endian);
    } else if (!length.is_placeholder()) {
      piped_length_ = length;
    }
    return;
  }
  // Some writers count a padding byte that they never write.
  if (length.end() > size() + 1 && !length.is_placeholder()) {
    throw std::runtime_error(fmt::format(
        "is truncated: its header promises {} bytes but there are {}", length.end(), size()));
  }
  const std::string following = text_at(length.end(), kMostPaddingBytes);
  if (starts_another_recording(following)) throw std::runtime_error(kJoinedRecordings);
  // The byte that pads an odd length need not be zero.
  const bool is_odd = length.bytes % 2 == 1 && !following.empty();
  if (!is_sound(following, length.name_width)) return;
  if (is_odd && !is_sound(text_at(length.end() + 1, kMostPaddingBytes), length.name_width)) return;

  const std::int64_t bytes = size() - length.start;
  if (length.width == 4 && bytes > UINT32_MAX) {
    throw std::runtime_error(
        "holds more than the 4 GiB that its header can state; save it as RF64");
  }
  overwrite(length.field, bytes, length.width, length.big_endian);
  disagreement_ = fmt::format("its header states {} bytes of sound, but there are {}; all are read",
                              length.bytes, bytes);
}

void CheckedSound::check_mpeg_length() {
  const auto stated = xing_count(*this);
  hides_size_ = !stated || stated->frames == 0;
  if (hides_size_) return;
  if (whole_.is_pipe()) {
    piped_length_ = StatedLength{};
    return;
  }
  // Encoders differ on whether the first frame counts.
  const std::int64_t frames = count_mp3_frames(*this);
  if (frames <= stated->frames + 1) return;
  overwrite(stated->offset, 0, 4, true);
  hides_size_ = true;
  disagreement_ = fmt::format("its header states {} MP3 frames, but there are {}; all are read",
                              stated->frames, frames);
}

// Of the 40 bits at this place, the low 36 count the frames, and 0 is "unknown".
void CheckedSound::hide_flac_length() {
  constexpr std::int64_t kField = 21;
  constexpr std::int64_t kCount = (std::int64_t{1} << 36) - 1;
  hold(kField + 5);
  const std::int64_t bits = integer_at(kField, 5, true);
  hidden_frames_ = bits & kCount;
  overwrite(kField, bits & ~kCount, 5, true);
}

std::string CheckedSound::disagreement() {
  if (!piped_length_) return disagreement_;
  // The decoder may have stopped a little short of the end, or have looked past it.
  const std::int64_t reached = whole_.consumed() - start_;
  const std::int64_t end = piped_length_->end() > 0 ? piped_length_->end() : reached;
  const std::int64_t from = std::min(reached, end);
  std::string following = whole_.text_at(start_ + from, kMostPaddingBytes);
  if (from + std::ssize(following) + 1 < end) {
    return fmt::format("its header promises {} bytes, but the pipe ended after {}", end,
                       from + std::ssize(following));
  }
  following.erase(0, end - from + piped_length_->bytes % 2);
  // An MP3 that is joined to another may start with a tag, or follow the other's.
  const bool is_joined = starts_another_recording(following) ||
                         (following.starts_with("TAG") && following.size() > kId3v1Bytes) ||
                         (following.starts_with("ID3") && piped_length_->end() == 0);
  if (!is_joined && !is_sound(following, piped_length_->name_width)) {
    return "";
  }
  return "more follows the length that its header states, and is not read; give it as a file";
}

}  // namespace prismfft::audio
