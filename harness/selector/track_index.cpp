#include "harness/selector/track_index.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <memory>
#include <utility>

#include "fft/plan/limits.hpp"
#include "harness/selector/track.hpp"

namespace prismfft::harness::selection {
namespace {

void sort_bounds(std::vector<TrackBound>& bounds) {
  std::ranges::stable_sort(bounds, {}, [](const TrackBound& one) {
    return std::pair(!one.track->arrangement.is_default(), one.floor);
  });
}

TrackBound bound_of(const Track& track, const SizeTraits& power_of_two) {
  const auto from = [&](std::size_t size) {
    return std::to_address(
        std::ranges::lower_bound(track.observations, size, {}, &Observation::size));
  };
  TrackBound bound{&track, std::numeric_limits<double>::infinity(), from(power_of_two.size),
                   from(2 * power_of_two.size)};
  if (!track.model.empty()) bound.floor = track.model.floor_from(power_of_two);
  for (const Observation& seen : std::span(bound.first, bound.last)) {
    if (seen.status != Status::ok) continue;
    bound.floor =
        std::min(bound.floor, seen.standing.paced_seconds / static_cast<double>(seen.size));
  }
  return bound;
}

}  // namespace

const Observation* TrackBound::at(std::size_t size) const {
  const Observation* found = std::ranges::lower_bound(first, last, size, {}, &Observation::size);
  return found != last && found->size == size ? found : nullptr;
}

TrackIndex::TrackIndex(std::span<const Track> tracks, DataType type) {
  for (std::size_t size = 1; size <= detail::kMaxPoints; size *= 2) {
    const SizeTraits traits(size, type);
    std::vector<TrackBound>& bounds = by_octave_.emplace_back();
    bounds.reserve(tracks.size());
    for (const Track& track : tracks) bounds.push_back(bound_of(track, traits));
    sort_bounds(bounds);
  }
}

TrackIndex::TrackIndex(std::span<const Track> tracks) : by_octave_(1) {
  for (const Track& track : tracks) {
    const Observation* first = track.observations.data();
    by_octave_.front().push_back({&track, 0, first, first + track.observations.size()});
  }
  sort_bounds(by_octave_.front());
}

std::span<const TrackBound> TrackIndex::near(std::size_t size) const {
  return by_octave_.at(std::min<std::size_t>(std::bit_width(size), by_octave_.size()) - 1);
}

}  // namespace prismfft::harness::selection
