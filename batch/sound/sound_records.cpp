#include "batch/sound/sound_records.hpp"

#include <fmt/core.h>

#include <cmath>

namespace prismfft::batch {

audio::Reader open_sound(const BatchInput& input, const audio::RawFormat& raw) {
  auto reader = audio::Reader::open_as(input.path, input.name, raw);
  if (input.warn) reader.on_remark(input.warn);
  return reader;
}

std::string describe_raw_format(const audio::RawFormat& raw) {
  return fmt::format("{} {} {} {}", raw.rate, raw.channels, raw.big_endian,
                     static_cast<int>(raw.encoding));
}

double to_decimals(double value, int decimals) {
  const double scale = std::pow(10, decimals);
  return std::round(value * scale) / scale + 0.0;  // adding zero turns -0 into 0
}

std::vector<std::string> names_in(const support::Record& record) {
  std::vector<std::string> names;
  for (const support::Field& field : record) names.push_back(field.name);
  return names;
}

}  // namespace prismfft::batch
