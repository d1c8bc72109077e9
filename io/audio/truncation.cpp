#include "io/audio/truncation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

namespace prismfft::audio {
namespace {

std::int64_t integer_at(ByteSource& source, std::int64_t offset, int width, bool big_endian) {
  std::string bytes = source.text_at(offset, width);
  if (!big_endian) std::reverse(bytes.begin(), bytes.end());
  std::uint64_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<unsigned char>(byte);
  return static_cast<std::int64_t>(std::min(value, std::uint64_t{1} << 60));
}

// Programs that write to a pipe cannot know the length, and put a value just under 2^31 or 2^32.
bool is_placeholder(std::int64_t length) {
  return (length >= 0x7e000000 && length <= 0x80000000) ||
         (length >= 0xfffe0000 && length <= 0xffffffff) || length == std::int64_t{1} << 60;
}

std::int64_t end_of(std::int64_t start, std::int64_t length) {
  return is_placeholder(length) ? 0 : start + length;
}

struct ChunkLayout {
  std::string_view samples_name;
  bool big_endian;
  int first = 12;
  int name_width = 4;
  int length_width = 4;
  int alignment = 2;
  bool length_counts_header = false;
};

std::int64_t end_of_samples_chunk(ByteSource& source, const ChunkLayout& layout) {
  const int header = layout.name_width + layout.length_width;
  std::int64_t long_length = 0;
  std::int64_t at = layout.first;
  for (int chunks = 0; chunks < 10000 && at + header <= source.size(); ++chunks) {
    const std::string name = source.text_at(at, 4);
    std::int64_t length =
        integer_at(source, at + layout.name_width, layout.length_width, layout.big_endian);
    if (name == "ds64") long_length = integer_at(source, at + 16, 8, false);
    const std::int64_t start = layout.length_counts_header ? at : at + header;
    if (name == layout.samples_name) return end_of(start, long_length > 0 ? long_length : length);
    length = (length + layout.alignment - 1) / layout.alignment * layout.alignment;
    at = start + length;
  }
  return 0;
}

std::int64_t end_of_sphere_samples(ByteSource& source) {
  const std::string header = source.text_at(0, 1024);
  if (header.size() < 16 || header.find("embedded") != std::string::npos) return 0;
  double bytes = 1;
  for (const std::string_view key : {"sample_count -i", "channel_count -i", "sample_n_bytes -i"}) {
    const std::size_t at = header.find(key);
    if (at == std::string::npos) return 0;
    bytes *= std::strtod(header.c_str() + at + key.size(), nullptr);
  }
  const double end = std::strtod(header.c_str() + 8, nullptr) + bytes;
  return end > 0 && end < 1e18 ? static_cast<std::int64_t>(end) : 0;
}

/// Where the header says that the samples end, or 0 if it does not say.
std::int64_t promised_end(ByteSource& source, const std::string& magic) {
  if (magic == "RIFF" || magic == "RF64") return end_of_samples_chunk(source, {"data", false});
  if (magic == "RIFX") return end_of_samples_chunk(source, {"data", true});
  if (magic == "FORM") return end_of_samples_chunk(source, {"SSND", true});
  if (magic == "caff") return end_of_samples_chunk(source, {"data", true, 8, 4, 8, 1});
  if (magic == "riff") return end_of_samples_chunk(source, {"data", false, 40, 16, 8, 8, true});
  if (magic == "NIST") return end_of_sphere_samples(source);
  if (magic != ".snd") return 0;
  return end_of(integer_at(source, 4, 4, true), integer_at(source, 8, 4, true));
}

// A recorder that was stopped may leave out the end-of-stream flag, so only a part page counts.
bool ends_with_whole_ogg_page(ByteSource& source) {
  constexpr std::int64_t kTwoPages = 2 * 65307;
  const std::string tail =
      source.text_at(std::max<std::int64_t>(0, source.size() - kTwoPages), kTwoPages);
  const std::size_t page = tail.rfind(std::string_view("OggS\0", 5));
  if (page == std::string::npos || page + 27 > tail.size()) return false;
  const std::size_t segments = static_cast<unsigned char>(tail[page + 26]);
  std::size_t end = page + 27 + segments;
  for (const char length : tail.substr(page + 27, segments)) {
    end += static_cast<unsigned char>(length);
  }
  return end <= tail.size();
}

}  // namespace

std::string sign_of_truncation(ByteSource& source) {
  const std::string magic = source.text_at(0, 4);
  if (magic == "OggS") return ends_with_whole_ogg_page(source) ? "" : "its last Ogg page is cut";
  const std::int64_t end = promised_end(source, magic);
  // Some writers count a padding byte that they never write.
  if (end <= source.size() + 1) return "";
  return fmt::format("its header promises {} bytes but there are {}", end, source.size());
}

bool mp3_states_its_length(ByteSource& source) {
  std::int64_t first_frame = 0;
  if (source.text_at(0, 3) == "ID3") {
    for (const char byte : source.text_at(6, 4)) first_frame = first_frame << 7 | (byte & 0x7f);
    first_frame += 10;
  }
  const std::string frame = source.text_at(first_frame, 48);
  return frame.find("Xing") != std::string::npos || frame.find("Info") != std::string::npos;
}

}  // namespace prismfft::audio
