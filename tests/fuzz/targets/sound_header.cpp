#include <string>

#include "io/audio/checked_sound.hpp"
#include "tests/fuzz/targets.hpp"

namespace prismfft::fuzz {

void sound_header(std::string_view bytes) {
  const auto whole = audio::memory_bytes(bytes);
  unless_refused<std::runtime_error>("", [&] {
    audio::CheckedSound checked(*whole);
    const std::string shown = checked.text_at(0, bytes.size());
    const std::string_view stored = bytes.substr(bytes.size() - shown.size());
    std::size_t mended = 0;
    for (std::size_t i = 0; i < shown.size(); ++i) mended += shown[i] != stored[i] ? 1 : 0;
    require(mended <= 8, "no more than one field is mended");
    require(mended == 0 || checked.hidden_frames() > 0 || !checked.disagreement().empty(),
            "a mended length is told");
    const std::size_t cut = shown.size() / 2;
    require(checked.text_at(static_cast<std::int64_t>(cut), shown.size()) == shown.substr(cut),
            "any read sees the same bytes");
    return mended;
  });
}

}  // namespace prismfft::fuzz
