// libsndfile reads what is left of a cut file without complaint, so containers are checked here.
#pragma once

#include <string>

#include "io/audio/byte_source.hpp"

namespace prismfft::audio {

/// What shows that the file was cut short, or "" if nothing does. The source is not a pipe.
std::string sign_of_truncation(ByteSource& source);

/// Whether an MP3 has the Xing or Info frame that makes its length exact rather than a guess.
bool mp3_states_its_length(ByteSource& source);

}  // namespace prismfft::audio
