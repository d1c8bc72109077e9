#include "cli/audio_options.hpp"

#include "analysis/audio/checks.hpp"

namespace prismfft::cli {
namespace {

/// In the order of audio::RawEncoding.
std::vector<std::string> raw_encoding_names() {
  return {"u8", "s8", "s16", "s24", "s32", "f32", "f64"};
}

}  // namespace

std::vector<Option> with_audio_options(std::vector<Option> options) {
  options.push_back({"raw-rate", "HZ", "Sample rate of headerless input (.raw, .pcm or a pipe)"});
  options.push_back({"raw-byte-order", "ORDER", "Its byte order", "little", {"little", "big"}});
  options.push_back({"raw-encoding", "E", "Its sample type", "s16", raw_encoding_names()});
  options.push_back({"raw-channels", "N", "Its channel count", "1"});
  return options;
}

audio::RawFormat raw_format(const Arguments& arguments) {
  audio::RawFormat raw;
  if (arguments.has("raw-rate")) {
    raw.rate =
        static_cast<int>(arguments.integer("raw-rate", audio::kLowestRate, audio::kHighestRate));
  }
  raw.channels = static_cast<int>(arguments.integer("raw-channels", 1, audio::kMostChannels));
  raw.big_endian = arguments.text("raw-byte-order") == "big";
  raw.encoding =
      audio::enum_named<audio::RawEncoding>(raw_encoding_names(), arguments.text("raw-encoding"));
  return raw;
}

Option a4_option() { return {"a4", "HZ", "The pitch of A4", "440"}; }

double a4_of(const Arguments& arguments) { return arguments.number("a4", 220, 880); }

Option tonic_option() { return {"tonic", "HZ", "Also name the swara and sruti over this Sa"}; }

double tonic_of(const Arguments& arguments) {
  return arguments.has("tonic") ? arguments.number("tonic", 20, 5000) : 0;
}

}  // namespace prismfft::cli
