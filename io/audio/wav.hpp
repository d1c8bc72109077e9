// Writes WAV files into memory, for support::OutputFile to put in place whole.
#pragma once

#include <span>
#include <string>

namespace prismfft::audio {

enum class WavEncoding { s16, f32 };

/// The bytes of a WAV file. Full scale is 1, and s16 clips what lies beyond it.
std::string encode_wav(std::span<const float> interleaved, int rate, int channels = 1,
                       WavEncoding encoding = WavEncoding::s16);

}  // namespace prismfft::audio
