#include "io/audio/sound_source.hpp"
#include "support/absent.hpp"

namespace prismfft::audio {

std::unique_ptr<SoundSource> open_microphone(const std::string& /*device*/) {
  fail_for_want_of("PortAudio", "use a microphone");
}

}  // namespace prismfft::audio
