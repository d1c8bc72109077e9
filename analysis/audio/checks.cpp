#include "analysis/audio/checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "support/sound.hpp"

namespace prismfft::audio {

void require_within(std::string_view name, double value, double least, double most) {
  if (value >= least && value <= most) return;
  throw std::invalid_argument(
      fmt::format("the {} must be from {:.7g} to {:.7g}, not {:.9g}", name, least, most, value));
}

void require_rate(double rate) { require_within("sample rate", rate, kLowestRate, kHighestRate); }

void require_a4(double a4) { require_within("pitch of A4 in Hz", a4, 220, 880); }

std::size_t place_of_name(const std::vector<std::string>& names, const std::string& name) {
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return found - names.begin();
  throw std::invalid_argument(fmt::format("'{}' is not one of {}", name, fmt::join(names, ", ")));
}

void Intake::admit(std::span<const float> samples) {
  if (!open_) throw std::invalid_argument("cannot push samples after finish()");
  // Unlike a search, this loop runs in vectors.
  int unusable = 0;
#pragma omp simd reduction(| : unusable)
  for (std::size_t i = 0; i < samples.size(); ++i) unusable |= is_usable_sample(samples[i]) ? 0 : 1;
  if (unusable != 0) {
    const auto first = std::ranges::find_if_not(samples, is_usable_sample<float>);
    throw std::invalid_argument(
        fmt::format("the sample at {:.4f} s is {}, but must be finite and within 1e10 of 0",
                    seconds() + static_cast<double>(first - samples.begin()) / rate_, *first));
  }
  samples_ += samples.size();
}

bool Intake::close() { return std::exchange(open_, false); }

}  // namespace prismfft::audio
