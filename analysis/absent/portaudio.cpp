#include "analysis/absent/absent.hpp"
#include "analysis/live/sound_source.hpp"

namespace prismfft::live {

std::unique_ptr<SoundSource> open_microphone(const std::string& /*device*/) {
  fail_for_want_of("PortAudio", "use a microphone");
}

}  // namespace prismfft::live
