// The plots of a search, as one SVG page.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/formants/hough_search.hpp"
#include "analysis/formants/spectrogram.hpp"
#include "batch/formants/chart.hpp"

namespace prismfft::formants {

class SearchFigure {
 public:
  explicit SearchFigure(Axis axis) : plane_{axis} {}

  /// Feeds this figure, which must outlive the search.
  SearchObserver observer();

  /// The points, the accumulator with the most votes, their distribution and the tracks; and below
  /// them the tracks over `spectrogram`, unless that is null.
  std::string svg(const std::string& title, std::span<const Trajectory> trajectories,
                  const BoundedSpectrogram* spectrogram) const;

 private:
  void keep(const PointFrame& frame);
  Chart accumulator_chart() const;
  Chart distribution_chart() const;

  Plane plane_;
  std::vector<Point> points_;
  std::size_t points_seen_ = 0;
  std::size_t point_stride_ = 1;
  double first_time_ = 0;
  double last_time_ = 0;
  bool started_ = false;
  Accumulator accumulator_;
  std::uint64_t votes_ = 0;
  double threshold_ = 0;
};

/// F1 to F3 over the spectrogram.
std::string speech_svg(const std::string& title, std::span<const SpeechFrame> frames,
                       double ceiling, const BoundedSpectrogram& spectrogram);

}  // namespace prismfft::formants
