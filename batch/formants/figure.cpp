#include "batch/formants/figure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "support/escape.hpp"

namespace prismfft::formants {
namespace {

constexpr std::size_t kMostPlottedPoints = 40000;
constexpr double kFigureHeading = 30;
constexpr std::array<std::string_view, 6> kGlideColours{"#d55e00", "#0072b2", "#009e73",
                                                        "#cc3399", "#e69f00", "#2ab0e8"};

std::string svg_page(const std::string& title, int rows, const std::string& charts) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(font-family="sans-serif" font-size="13"><rect width="{0}" height="{1}" fill="white"/>)"
      R"(<text x="12" y="24" font-size="17">{2}</text>)"
      "\n{3}</svg>\n",
      2 * Chart::kWidth, kFigureHeading + rows * Chart::kHeight, support::escape_markup(title),
      charts);
}

/// Louder trajectories are drawn thicker.
void draw_trajectories(Chart& chart, std::span<const Trajectory> trajectories) {
  const auto level = [](const Trajectory& piece) {
    return (piece.start_level + piece.end_level) / 2;
  };
  double loudest = -1000;
  for (const Trajectory& piece : trajectories) loudest = std::max(loudest, level(piece));
  for (const Trajectory& piece : trajectories) {
    chart.line(piece.start, piece.start_frequency, piece.end, piece.end_frequency,
               kGlideColours[piece.glide % kGlideColours.size()],
               std::max(0.7, 2.2 + (level(piece) - loudest) / 40));
  }
}

}  // namespace

SearchObserver SearchFigure::observer() {
  return {[this](const PointFrame& frame) { keep(frame); },
          [this](const Accumulator& accumulator, double threshold) {
            const std::uint64_t votes = std::accumulate(accumulator.votes.begin(),
                                                        accumulator.votes.end(), std::uint64_t{});
            if (votes <= votes_) return;
            accumulator_ = accumulator;
            votes_ = votes;
            threshold_ = threshold;
          }};
}

void SearchFigure::keep(const PointFrame& frame) {
  if (!started_) first_time_ = frame.time;
  started_ = true;
  last_time_ = frame.time;
  for (const Point& point : frame.points) {
    if (points_seen_++ % point_stride_ == 0) points_.push_back(point);
    if (points_.size() < kMostPlottedPoints) continue;
    for (std::size_t i = 0; i < kMostPlottedPoints / 2; ++i) points_[i] = points_[2 * i];
    points_.resize(kMostPlottedPoints / 2);
    point_stride_ *= 2;
  }
}

Chart SearchFigure::accumulator_chart() const {
  const bool log = plane_.axis == Axis::log;
  const BinRange& slopes = accumulator_.slopes;
  const BinRange& intercepts = accumulator_.intercepts;
  Chart chart(votes_ == 0 ? "Accumulator: no votes" : "Accumulator of the busiest window",
              {log ? "slope (octaves/s)" : "slope (Hz/s)", slopes.low, slopes.high},
              {fmt::format("frequency at {:.2f} s (Hz)", accumulator_.origin),
               plane_.frequency(intercepts.low), plane_.frequency(intercepts.high), log});
  if (votes_ == 0) return chart;
  const double most = std::ranges::max(accumulator_.votes);
  auto picture = image::Image::blank(slopes.bins, intercepts.bins, 1);
  for (std::size_t y = 0; y < picture.height; ++y) {
    for (std::size_t x = 0; x < picture.width; ++x) {
      const double votes = accumulator_.votes[(picture.height - 1 - y) * picture.width + x];
      picture.row(y)[x] = static_cast<std::uint8_t>(255 * (1 - std::cbrt(votes / most)));
    }
  }
  chart.picture(picture);
  return chart;
}

Chart SearchFigure::distribution_chart() const {
  constexpr std::size_t kBars = 100;
  const std::size_t most = votes_ == 0 ? 0 : std::ranges::max(accumulator_.votes);
  const std::size_t bar_width = most / kBars + 1;
  std::array<double, kBars> cells{};
  for (const std::uint32_t votes : accumulator_.votes) ++cells[votes / bar_width];
  const double top = 2 * std::max(1.0, std::ranges::max(cells));
  const double right = kBars * bar_width;
  Chart chart(fmt::format("Distribution of votes; the threshold of {:.1f} in orange", threshold_),
              {"votes", 0, right}, {"cells", 0.5, top, true});
  for (std::size_t bar = 0; bar < kBars; ++bar) {
    const double middle = (bar + 0.5) * bar_width;
    if (cells[bar] > 0) chart.line(middle, 0.5, middle, cells[bar], kGlideColours[1], 4.5);
  }
  chart.line(threshold_, 0.5, threshold_, top, kGlideColours[0], 1.5);
  return chart;
}

std::string SearchFigure::svg(const std::string& title, std::span<const Trajectory> trajectories,
                              const BoundedSpectrogram* spectrogram) const {
  const ChartAxis time{"time (s)", first_time_, std::max(last_time_, first_time_ + 0.01)};
  ChartAxis frequency{"frequency (Hz)", 50, 10000, plane_.axis == Axis::log};
  if (!points_.empty()) {
    const auto [lowest, highest] = std::ranges::minmax(points_, {}, &Point::frequency);
    frequency.low = lowest.frequency / 1.25;
    frequency.high = highest.frequency * 1.1;
  }
  Chart points(fmt::format("Points: {} of {}", points_.size(), points_seen_), time, frequency);
  for (const Point& point : points_) points.dot(point.time, point.frequency);
  Chart tracks(fmt::format("Trajectories: {}, with a colour for each glide", trajectories.size()),
               time, frequency);
  draw_trajectories(tracks, trajectories);

  const double second_row = kFigureHeading + Chart::kHeight;
  std::string charts =
      points.svg(0, kFigureHeading) + accumulator_chart().svg(Chart::kWidth, kFigureHeading) +
      tracks.svg(0, second_row) + distribution_chart().svg(Chart::kWidth, second_row);
  if (spectrogram == nullptr) return svg_page(title, 2, charts);
  Chart overlay("Trajectories over the spectrogram", time, frequency, 2 * Chart::kWidth);
  overlay.picture(spectrogram->draw(time, frequency));
  draw_trajectories(overlay, trajectories);
  return svg_page(title, 3, charts + overlay.svg(0, second_row + Chart::kHeight));
}

std::string speech_svg(const std::string& title, std::span<const SpeechFrame> frames,
                       double ceiling, const BoundedSpectrogram& spectrogram) {
  const ChartAxis time{"time (s)", 0, frames.empty() ? 1 : frames.back().time};
  const ChartAxis frequency{"frequency (Hz)", 0, ceiling};
  Chart chart("F1 to F3 over the spectrogram", time, frequency, 2 * Chart::kWidth);
  chart.picture(spectrogram.draw(time, frequency));
  const std::size_t stride = frames.size() / 2000 + 1;
  for (std::size_t i = stride; i < frames.size(); i += stride) {
    const SpeechFrame& from = frames[i - stride];
    const SpeechFrame& to = frames[i];
    if (from.f1 == 0 || to.f1 == 0) continue;
    chart.line(from.time, from.f1, to.time, to.f1, kGlideColours[0], 2);
    chart.line(from.time, from.f2, to.time, to.f2, kGlideColours[5], 2);
    chart.line(from.time, from.f3, to.time, to.f3, kGlideColours[4], 2);
  }
  return svg_page(title, 1, chart.svg(0, kFigureHeading));
}

}  // namespace prismfft::formants
