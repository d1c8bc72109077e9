// What the containers of sound say about their own length.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "io/audio/byte_source.hpp"

namespace prismfft::audio {

inline constexpr const char* kJoinedRecordings =
    "holds several recordings joined end to end; split it, or encode it anew as one";

struct StatedLength {
  std::int64_t start = 0;  ///< where the count begins
  std::int64_t bytes = 0;
  std::int64_t field = 0;  ///< where it is written
  int width = 0;           ///< 0 if that is no binary number
  bool big_endian = false;
  int name_width = 4;  ///< of the chunks that may follow

  std::int64_t end() const { return start + bytes; }
  /// Programs that write to a pipe cannot know the length, and put a value just under 2^31 or 2^32.
  bool is_placeholder() const;
};

/// Of the samples in WAV and its relatives, AIFF, CAF, AU and SPHERE.
std::optional<StatedLength> stated_length(ByteSource& source);

/// Whether the bytes that follow the samples are padding, a tag or a chunk.
bool is_metadata(std::string_view following, int name_width);

/// Throws std::runtime_error if the file ends within a page, or chains several streams.
void check_ogg_pages(ByteSource& source);

}  // namespace prismfft::audio
