#include "io/audio/containers.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <stdexcept>

namespace prismfft::audio {
namespace {

struct ChunkLayout {
  std::string_view samples_name;
  bool big_endian;
  int first = 12;
  int name_width = 4;
  int length_width = 4;
  int alignment = 2;
  bool length_counts_header = false;
};

std::optional<StatedLength> length_of_samples_chunk(ByteSource& source, const ChunkLayout& layout) {
  const int header = layout.name_width + layout.length_width;
  std::int64_t long_field = 0;
  std::int64_t at = layout.first;
  for (int chunks = 0; chunks < 10000; ++chunks) {
    source.hold(at + header);
    const std::string head = source.text_at(at, header);
    if (std::ssize(head) < header) break;
    StatedLength length{.start = layout.length_counts_header ? at : at + header,
                        .field = at + layout.name_width,
                        .width = layout.length_width,
                        .big_endian = layout.big_endian,
                        .name_width = layout.name_width};
    const bool holds_samples = head.starts_with(layout.samples_name);
    if (head.starts_with("ds64")) long_field = at + 16;
    if (holds_samples && long_field > 0) {
      length.field = long_field;
      length.width = 8;
    }
    length.bytes = source.integer_at(length.field, length.width, length.big_endian);
    if (holds_samples) return length;
    at = length.start + (length.bytes + layout.alignment - 1) / layout.alignment * layout.alignment;
  }
  return {};
}

std::optional<StatedLength> length_of_sphere_samples(ByteSource& source) {
  const std::string header = source.text_at(0, 1024);
  if (header.size() < 16 || header.find("embedded") != std::string::npos) return {};
  double bytes = 1;
  for (const std::string_view key : {"sample_count -i", "channel_count -i", "sample_n_bytes -i"}) {
    const std::size_t at = header.find(key);
    if (at == std::string::npos) return {};
    bytes *= std::strtod(header.c_str() + at + key.size(), nullptr);
  }
  const double start = std::strtod(header.c_str() + 8, nullptr);
  if (!(start > 0 && bytes >= 0 && start + bytes < 1e18)) return {};
  return StatedLength{static_cast<std::int64_t>(start), static_cast<std::int64_t>(bytes)};
}

constexpr std::size_t kOggHeadBytes = 27;

/// The length of the page that starts `bytes`, by as much of its head as is there.
std::size_t ogg_page_bytes(std::string_view bytes) {
  if (bytes.size() < kOggHeadBytes) return kOggHeadBytes;
  const std::size_t segments = static_cast<unsigned char>(bytes[kOggHeadBytes - 1]);
  std::size_t length = kOggHeadBytes + segments;
  for (const char segment : bytes.substr(kOggHeadBytes, segments)) {
    length += static_cast<unsigned char>(segment);
  }
  return length;
}

}  // namespace

bool StatedLength::is_placeholder() const {
  return (bytes >= 0x7e000000 && bytes <= 0x80000000) ||
         (bytes >= 0xfffe0000 && bytes <= 0xffffffff) || bytes == std::int64_t{1} << 60;
}

std::optional<StatedLength> stated_length(ByteSource& source) {
  const std::string magic = source.text_at(0, 4);
  if (magic == "RIFF" || magic == "RF64") return length_of_samples_chunk(source, {"data", false});
  if (magic == "RIFX") return length_of_samples_chunk(source, {"data", true});
  if (magic == "FORM") return length_of_samples_chunk(source, {"SSND", true});
  if (magic == "caff") return length_of_samples_chunk(source, {"data", true, 8, 4, 8, 1});
  if (magic == "riff") return length_of_samples_chunk(source, {"data", false, 40, 16, 8, 8, true});
  if (magic == "NIST") return length_of_sphere_samples(source);
  if (magic != ".snd") return {};
  const std::int64_t start = source.integer_at(4, 4, true);
  source.hold(std::max<std::int64_t>(start, 12));
  return StatedLength{start, source.integer_at(8, 4, true), 8, 4, true};
}

bool is_metadata(std::string_view following, int name_width) {
  following.remove_prefix(std::min(following.find_first_not_of('\0'), following.size()));
  const std::size_t head = name_width + 4;
  if (following.size() < head) return true;
  for (const std::string_view tag : {"TAG", "ID3", "APETAGEX", "LYRICS"}) {
    if (following.starts_with(tag)) return true;
  }
  const auto is_in_name = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == ' ' || c == '_';
  };
  const auto is_small = [&](std::size_t at) {
    return static_cast<unsigned char>(following[at]) < 16;
  };
  return std::ranges::all_of(following.substr(0, 4), is_in_name) &&
         (is_small(name_width) || is_small(head - 1));
}

void check_ogg_pages(ByteSource& source) {
  constexpr std::int64_t kTwoPages = 2 * 65307;
  constexpr std::string_view kPageStart("OggS\0", 5);
  const std::string tail =
      source.text_at(std::max<std::int64_t>(0, source.size() - kTwoPages), kTwoPages);
  // A recorder that was stopped may leave out the end-of-stream flag, so only a part page counts.
  const std::size_t last = tail.rfind(kPageStart);
  if (last == std::string::npos || last + ogg_page_bytes(tail.substr(last)) > tail.size()) {
    throw std::runtime_error("is truncated: its last Ogg page is cut");
  }
  // Streams that sound together all begin before any goes on.
  bool under_way = false;
  for (std::int64_t at = 0;;) {
    const std::string head = source.text_at(at, kOggHeadBytes + 255);
    if (head.size() < kOggHeadBytes || !head.starts_with(kPageStart)) return;
    const bool begins = (head[5] & 2) != 0;
    if (begins && under_way) throw std::runtime_error(kJoinedRecordings);
    under_way = !begins;
    at += static_cast<std::int64_t>(ogg_page_bytes(head));
  }
}

}  // namespace prismfft::audio
