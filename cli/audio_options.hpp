// The flags that commands on sound share.
#pragma once

#include <vector>

#include "cli/arguments.hpp"
#include "io/audio/reader.hpp"

namespace prismfft::cli {

/// `options` followed by --raw-rate, --raw-byte-order, --raw-encoding and --raw-channels.
std::vector<Option> with_audio_options(std::vector<Option> options);

audio::RawFormat raw_format(const Arguments& arguments);

Option a4_option();
double a4_of(const Arguments& arguments);

Option tonic_option();
/// 0 if it is not given.
double tonic_of(const Arguments& arguments);

}  // namespace prismfft::cli
