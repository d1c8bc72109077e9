// What is behind TrajectoryTracker, open to an observer.
#pragma once

#include <span>
#include <vector>

#include "analysis/formants/hough_search.hpp"
#include "analysis/formants/resonance_stream.hpp"

namespace prismfft::formants {

class TrajectorySearch {
 public:
  TrajectorySearch(double rate, const ResonanceOptions& resonances, const HoughOptions& hough,
                   SearchObserver observer = {});
  TrajectorySearch(const TrajectorySearch&) = delete;
  TrajectorySearch& operator=(const TrajectorySearch&) = delete;

  std::vector<Trajectory> push(std::span<const float> samples);
  std::vector<Trajectory> finish();
  double duration() const { return stream_.duration(); }

 private:
  /// Stretches what reaches the first or last frame to the edge of the recording.
  void reach_edges(Trajectory& trajectory, bool stream_ended) const;
  std::vector<Trajectory> take(bool stream_ended);

  ResonanceStream stream_;
  HoughSearch search_;
  Plane plane_;
  double hop_;
};

}  // namespace prismfft::formants
