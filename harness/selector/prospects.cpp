#include "harness/selector/prospects.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <memory>
#include <utility>

#include "fft/plan/limits.hpp"
#include "harness/selector/evidence.hpp"

namespace prismfft::harness::selection {
namespace {

bool may_be_default(const Arrangement& way) {
  return way == Arrangement{{Algorithm::mixed_radix}} || way == Arrangement{{Algorithm::bluestein}};
}

Prospect prospect_of(const Track& track, const SizeTraits& power_of_two) {
  const auto from = [&](std::size_t size) {
    return std::to_address(
        std::ranges::lower_bound(track.observations, size, {}, &Observation::size));
  };
  Prospect prospect{&track, std::numeric_limits<double>::infinity(), from(power_of_two.size),
                    from(2 * power_of_two.size)};
  if (!track.model.empty()) prospect.floor = track.model.floor_from(power_of_two);
  for (const Observation& seen : std::span(prospect.first, prospect.last)) {
    if (seen.status != Status::ok) continue;
    prospect.floor =
        std::min(prospect.floor, seen.standing.paced_seconds / static_cast<double>(seen.size));
  }
  return prospect;
}

}  // namespace

const Observation* Prospect::at(std::size_t size) const {
  const Observation* found = std::ranges::lower_bound(first, last, size, {}, &Observation::size);
  return found != last && found->size == size ? found : nullptr;
}

Prospects::Prospects(std::span<const Track> tracks, DataType type) {
  for (std::size_t size = 1; size <= detail::kMaxPoints; size *= 2) {
    const SizeTraits traits(size, type);
    std::vector<Prospect>& prospects = by_octave_.emplace_back();
    prospects.reserve(tracks.size());
    for (const Track& track : tracks) prospects.push_back(prospect_of(track, traits));
    std::ranges::stable_sort(prospects, {}, [](const Prospect& one) {
      return std::pair(!may_be_default(one.track->arrangement), one.floor);
    });
  }
}

std::span<const Prospect> Prospects::near(std::size_t size) const {
  return by_octave_.at(std::bit_width(size) - 1);
}

}  // namespace prismfft::harness::selection
