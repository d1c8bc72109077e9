// Tracks in the order of how fast they could be, so that a choice need not look at them all.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "prismfft/options.hpp"

namespace prismfft::harness::selection {

struct Observation;
struct Track;

struct TrackBound {
  const Track* track;
  double floor;  ///< seconds for each point; it is neither measured nor predicted to take fewer
  const Observation* first;  ///< its observations in this octave
  const Observation* last;

  const Observation* at(std::size_t size) const;
};

class TrackIndex {
 public:
  TrackIndex() = default;
  /// The tracks must outlive this. They are those of lines of one type, or of one other problem.
  TrackIndex(std::span<const Track> tracks, DataType type);
  explicit TrackIndex(std::span<const Track> tracks);

  /// How many of the first tracks are out of order because they may be the default.
  static constexpr std::size_t kDefaults = 2;

  /// Every track: the defaults, and then the lowest floor in this size's octave first.
  std::span<const TrackBound> near(std::size_t size) const;

 private:
  std::vector<std::vector<TrackBound>> by_octave_;
};

}  // namespace prismfft::harness::selection
