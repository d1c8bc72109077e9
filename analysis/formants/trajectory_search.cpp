#include "analysis/formants/trajectory_search.hpp"

#include <algorithm>

namespace prismfft::formants {

TrajectorySearch::TrajectorySearch(double rate, const ResonanceOptions& resonances,
                                   const HoughOptions& hough, SearchObserver observer)
    : stream_(rate, resonances),
      search_(hough, 2 / resonances.frame, std::move(observer),
              [this](double frequency) { return stream_.independence(frequency); }),
      plane_{hough.axis},
      hop_(resonances.hop) {}

std::vector<Trajectory> TrajectorySearch::push(std::span<const float> samples) {
  constexpr std::size_t kBlock = 16384;
  for (std::size_t first = 0; first < samples.size(); first += kBlock) {
    const auto block = samples.subspan(first, std::min(kBlock, samples.size() - first));
    for (const PointFrame& frame : stream_.push(block)) search_.push(frame);
  }
  return take(false);
}

std::vector<Trajectory> TrajectorySearch::finish() {
  for (const PointFrame& frame : stream_.finish()) search_.push(frame);
  search_.finish();
  return take(true);
}

std::vector<Trajectory> TrajectorySearch::take(bool stream_ended) {
  std::vector<Trajectory> found = search_.take();
  for (Trajectory& trajectory : found) reach_edges(trajectory, stream_ended);
  std::ranges::stable_sort(found, {}, &Trajectory::start);
  return found;
}

void TrajectorySearch::reach_edges(Trajectory& trajectory, bool stream_ended) const {
  const double from = plane_.height(trajectory.start_frequency);
  const double rise = plane_.height(trajectory.end_frequency) - from;
  const Line line{trajectory.start, from, rise / (trajectory.end - trajectory.start)};
  const auto stretch = [&](double& time, double& frequency, double edge) {
    const double there = plane_.frequency(line.at(edge));
    if (std::abs(time - edge) > stream_.frame_length(frequency) / 2 + 1.01 * hop_ || there <= 0) {
      return;
    }
    time = edge;
    frequency = there;
  };
  stretch(trajectory.start, trajectory.start_frequency, 0);
  if (stream_ended) stretch(trajectory.end, trajectory.end_frequency, duration());
}

struct TrajectoryTracker::State : TrajectorySearch {
  using TrajectorySearch::TrajectorySearch;
};

TrajectoryTracker::TrajectoryTracker(double rate, const ResonanceOptions& resonances,
                                     const HoughOptions& hough)
    : state_(std::make_unique<State>(rate, resonances, hough)) {}

TrajectoryTracker::TrajectoryTracker(TrajectoryTracker&&) noexcept = default;
TrajectoryTracker& TrajectoryTracker::operator=(TrajectoryTracker&&) noexcept = default;
TrajectoryTracker::~TrajectoryTracker() = default;

std::vector<Trajectory> TrajectoryTracker::push(std::span<const float> samples) {
  return state_->push(samples);
}

std::vector<Trajectory> TrajectoryTracker::finish() { return state_->finish(); }

}  // namespace prismfft::formants
