// What the jobs on sound share.
#pragma once

#include <string>
#include <vector>

#include "batch/engine/job.hpp"
#include "io/audio/reader.hpp"

namespace prismfft::batch {

audio::Reader open_sound(const BatchInput& input, const audio::RawFormat& raw);
/// For BatchJob::settings.
std::string describe_raw_format(const audio::RawFormat& raw);

double to_decimals(double value, int decimals);
std::vector<std::string> names_in(const support::Record& record);

}  // namespace prismfft::batch
