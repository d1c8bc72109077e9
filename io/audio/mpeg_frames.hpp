// Enough of MPEG audio's framing to count its frames without decoding them.
#pragma once

#include <cstdint>
#include <optional>

#include "io/audio/byte_source.hpp"

namespace prismfft::audio {

/// The older kind of tag, which starts with "TAG" and ends a file.
inline constexpr int kId3v1Bytes = 128;

/// The offset after any ID3v2 tags that start at `offset`.
std::int64_t after_id3_tags(ByteSource& source, std::int64_t offset);

bool starts_with_mpeg_frame(ByteSource& source);

/// The count of frames that an encoder may put in the first one.
struct XingCount {
  std::int64_t offset;  ///< of the word "Xing" or "Info"
  std::int64_t frames;
};

std::optional<XingCount> xing_count(ByteSource& source);

/// The layer III frames after the first, up to whatever is neither a frame nor a tag.
std::int64_t count_mp3_frames(ByteSource& source);

}  // namespace prismfft::audio
