#include "io/audio/mpeg_frames.hpp"

#include <algorithm>
#include <array>

namespace prismfft::audio {
namespace {

/// 0 unless the four bytes head a layer III frame that states its bit rate.
int mp3_frame_bytes(std::int64_t head) {
  constexpr std::array kMpeg1Kilobits{0,   32,  40,  48,  56,  64,  80,  96,
                                      112, 128, 160, 192, 224, 256, 320, 0};
  constexpr std::array kMpeg2Kilobits{0,  8,  16, 24,  32,  40,  48,  56,
                                      64, 80, 96, 112, 128, 144, 160, 0};
  constexpr std::array kMpeg1Rates{44100, 48000, 32000, 0};
  constexpr std::array kRateDivisors{4, 0, 2, 1};  // MPEG 2.5, none, 2 and 1
  const int divisor = kRateDivisors.at(head >> 19 & 3);
  const int rate = kMpeg1Rates.at(head >> 10 & 3);
  const int kilobits = (divisor == 1 ? kMpeg1Kilobits : kMpeg2Kilobits).at(head >> 12 & 15);
  if (head >> 21 != 0x7ff || (head >> 17 & 3) != 1 || divisor * rate * kilobits == 0) return 0;
  const int samples = divisor == 1 ? 1152 : 576;
  return samples / 8 * kilobits * 1000 / (rate / divisor) + static_cast<int>(head >> 9 & 1);
}

}  // namespace

std::int64_t after_id3_tags(ByteSource& source, std::int64_t offset) {
  constexpr std::int64_t kHeadBytes = 10;
  while (source.text_at(offset, 3) == "ID3") {
    const std::string head = source.text_at(offset, kHeadBytes);
    if (std::ssize(head) < kHeadBytes) break;
    std::int64_t length = 0;
    for (const char byte : head.substr(6)) length = length << 7 | (byte & 0x7f);
    const bool has_footer = (head[5] & 0x10) != 0;
    offset += length + (has_footer ? 2 : 1) * kHeadBytes;
    source.hold(offset);
  }
  return offset;
}

bool starts_with_mpeg_frame(ByteSource& source) {
  return source.integer_at(0, 2, true) >> 5 == 0x7ff;
}

std::optional<XingCount> xing_count(ByteSource& source) {
  const std::string frame = source.text_at(0, 52);
  const std::size_t word = std::min(frame.find("Xing"), frame.find("Info"));
  if (word == std::string::npos) return {};
  const auto offset = static_cast<std::int64_t>(word);
  const bool has_count = (source.integer_at(offset + 4, 4, true) & 1) != 0;
  return XingCount{offset, has_count ? source.integer_at(offset + 8, 4, true) : 0};
}

std::int64_t count_mp3_frames(ByteSource& source) {
  std::int64_t frames = -1;
  for (std::int64_t at = 0;;) {
    if (const int bytes = mp3_frame_bytes(source.integer_at(at, 4, true))) {
      ++frames;
      at += bytes;
      continue;
    }
    const std::int64_t next =
        source.text_at(at, 3) == "TAG" ? at + kId3v1Bytes : after_id3_tags(source, at);
    if (next == at) return frames;
    at = next;
  }
}

}  // namespace prismfft::audio
