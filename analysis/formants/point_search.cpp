#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "analysis/audio/estimates.hpp"
#include "analysis/formants/hough_search.hpp"

namespace prismfft::formants {
namespace {

constexpr std::size_t kMostPointsInFrame = 1000;

std::vector<PointFrame> group_into_frames(std::span<const Point> points) {
  for (const Point& point : points) {
    if (std::abs(point.time) <= 1e12 && point.frequency >= 1e-9 && point.frequency <= 1e12 &&
        std::abs(point.level) <= 1000) {
      continue;
    }
    throw std::invalid_argument(
        fmt::format("the point at {} s, {} Hz and {} dB is not finite with a positive frequency",
                    point.time, point.frequency, point.level));
  }
  std::vector<Point> sorted(points.begin(), points.end());
  std::ranges::sort(sorted, {},
                    [](const Point& point) { return std::pair(point.time, point.frequency); });
  std::vector<PointFrame> frames;
  for (const Point& point : sorted) {
    if (frames.empty() || point.time > frames.back().time + 1e-9) frames.push_back({point.time});
    std::vector<Point>& own = frames.back().points;
    if (own.empty() || own.back().frequency != point.frequency) own.push_back(point);
    if (own.size() > kMostPointsInFrame) {
      throw std::invalid_argument(fmt::format("the frame at {} s has over {} points, the limit",
                                              point.time, kMostPointsInFrame));
    }
  }
  return frames;
}

double usual_frame_step(std::span<const PointFrame> frames) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < frames.size(); ++i)
    steps.push_back(frames[i].time - frames[i - 1].time);
  return steps.empty() ? 1 : audio::partition_median(steps);
}

}  // namespace

std::vector<Trajectory> search_points(std::span<const Point> points, const HoughOptions& options,
                                      const SearchObserver& observer) {
  HoughSearch search(options, 0, observer);
  const std::vector<PointFrame> frames = group_into_frames(points);
  const double step = usual_frame_step(frames);
  for (std::size_t i = 0; i < frames.size(); ++i) {
    // Frames without points are not listed, yet they are what shows that a track has ended.
    const double steps = i == 0 ? 1 : std::round((frames[i].time - frames[i - 1].time) / step);
    for (std::size_t k = 1; k < steps && k <= kLongestGap; ++k) {
      search.push({frames[i - 1].time + k * step});
    }
    search.push(frames[i]);
  }
  search.finish();
  return search.take();
}

std::vector<Trajectory> find_trajectories(std::span<const Point> points,
                                          const HoughOptions& options) {
  return search_points(points, options, {});
}

}  // namespace prismfft::formants
