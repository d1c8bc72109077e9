#include "analysis/formants/hough_search.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <tuple>
#include <utility>

#include "analysis/formants/checks.hpp"

namespace prismfft::formants {
namespace {

constexpr std::size_t kWindowFrames = 100;
constexpr std::size_t kFewestPointsInLine = 6;
constexpr std::size_t kMostLinksHeld = 1000;
constexpr double kMostVotingPairs = 2e7;

constexpr VotingScale kWholeWindow{kWindowFrames, Pool::all, 1, 600, 8};
// What a whole window leaves unexplained votes again in shorter ones, which admit steeper lines.
constexpr std::array<VotingScale, 4> kShortWindows{{{32, Pool::leaders, 6, 12, 1},
                                                    {12, Pool::leaders, 40, 8, 1},
                                                    {32, Pool::all, 6, 32, 2},
                                                    {12, Pool::all, 40, 16, 1}}};

}  // namespace

HoughSearch::HoughSearch(const HoughOptions& options, double resolution, SearchObserver observer,
                         std::function<double(double)> independence)
    : options_(options),
      plane_{options.axis, resolution},
      observer_(std::move(observer)),
      independence_(std::move(independence)) {
  require_valid(options);
}

void HoughSearch::push(const PointFrame& frame) {
  if (observer_.on_frame) observer_.on_frame(frame);
  Column column{frame.time};
  for (const Point& point : frame.points) {
    column.marks.push_back({plane_.height(point.frequency), point.level, Mark::State::free});
  }
  for (const Point& point : frame.faint) {
    column.marks.push_back({plane_.height(point.frequency), point.level, Mark::State::faint});
  }
  std::ranges::sort(column.marks, {}, &Mark::height);
  plane_.find_leaders(column);
  plane_.measure_crowding(column);
  columns_.push_back(std::move(column));
  if (columns_.size() < searched_ + 2 * kWindowFrames) return;

  search_window(searched_ + kWindowFrames);
  close_glides(false);
  const std::size_t spent = searched_ - kWindowFrames;
  columns_.erase(columns_.begin(), columns_.begin() + spent);
  offset_ += spent;
  searched_ -= spent;
}

void HoughSearch::finish() {
  if (searched_ < columns_.size()) search_window(columns_.size());
  close_glides(true);
  columns_.clear();
  searched_ = 0;
}

std::vector<Trajectory> HoughSearch::take() {
  double horizon = columns_.empty() ? std::numeric_limits<double>::max() : columns_.front().time;
  for (const Glide& glide : open_) horizon = std::min(horizon, glide.links.front().time);
  const auto later =
      std::partition(found_.begin(), found_.end(),
                     [&](const Trajectory& trajectory) { return trajectory.start < horizon; });
  std::vector<Trajectory> ready(found_.begin(), later);
  found_.erase(found_.begin(), later);
  std::ranges::sort(ready, {}, [](const Trajectory& trajectory) {
    return std::tuple(trajectory.start, trajectory.start_frequency, trajectory.glide);
  });
  return ready;
}

void HoughSearch::search_window(std::size_t end) {
  const std::size_t first = std::exchange(searched_, end);
  if (observer_.on_votes || !options_.fit) {
    const auto window = std::span(columns_).subspan(first, end - first);
    const Accumulator accumulator =
        vote(window, Voters::among(window, Pool::all), kWholeWindow.steepest);
    if (!accumulator.votes.empty()) {
      if (observer_.on_votes) observer_.on_votes(accumulator, threshold_of(accumulator));
      if (!options_.fit) report_peaks(window, accumulator);
    }
    if (!options_.fit) return;
  }
  for (Glide& glide : open_) follow_glide(glide, Heading::later, columns_, offset_, plane_);
  search_columns(first, end, kWholeWindow);
  for (const VotingScale& scale : kShortWindows) {
    for (std::size_t from = first; from < end; from += scale.frames / 2) {
      search_columns(from, std::min(from + scale.frames, columns_.size()), scale);
    }
  }
}

Accumulator HoughSearch::vote(std::span<const Column> window, const Voters& voters,
                              double steepest) const {
  if (voters.times.size() < (options_.fit ? kFewestPointsInLine : 2)) return {};
  const auto [bottom, top] = std::ranges::minmax(voters.heights);
  const double octave = plane_.octave(top);
  const double steep = steepest * octave;
  const double least =
      options_.min_slope.value_or(std::min(options_.max_slope.value_or(0), 0.0) - steep);
  const double most = options_.max_slope.value_or(std::max(least, 0.0) + steep);

  // A line that starts late meets the window's start outside the range of the points.
  const double length = window.back().time - window.front().time;
  const auto margin = [&](double slope) {
    return std::clamp(slope * length, 0.01 * octave, octave);
  };
  const double least_intercept = options_.min_intercept.value_or(0);
  const double low = least_intercept > 0 ? plane_.height(least_intercept) : bottom - margin(most);
  const double high =
      options_.max_intercept ? plane_.height(*options_.max_intercept) : top + margin(-least);
  if (low >= high) return {};
  Accumulator accumulator{window.front().time,
                          {least, most, options_.slope_bins},
                          {low, high, options_.intercept_bins}};
  accumulator.vote(voters, kMostVotingPairs);
  return accumulator;
}

double HoughSearch::threshold_of(const Accumulator& accumulator) const {
  return options_.threshold ? *options_.threshold : accumulator.mean_plus_two_sigma();
}

void HoughSearch::report_peaks(std::span<const Column> window, const Accumulator& accumulator) {
  const double start = window.front().time;
  const double end = window.back().time;
  const double level = Point{}.level;
  for (const std::size_t cell : accumulator.peaks(threshold_of(accumulator), options_.peak_size)) {
    const Line line = accumulator.line_of(cell);
    const double from = plane_.frequency(line.at(start));
    const double to = plane_.frequency(line.at(end));
    if (!(from > 0 && to > 0 && std::isfinite(to))) continue;
    // n points on a line cast n (n - 1) / 2 votes.
    const auto points = static_cast<std::size_t>(
        std::lround(0.5 + std::sqrt(0.25 + 2.0 * accumulator.votes[cell])));
    found_.push_back({start, end, from, to, level, level, ++glides_, points});
  }
}

bool HoughSearch::convinces(const Segment& segment, std::span<const Column> window,
                            std::size_t voters) const {
  if (segment.points < kFewestPointsInLine) return false;
  const double frequency = plane_.frequency(segment.line.at(window[segment.first].time));
  // Chance gets one try for each pair of points.
  return segment.evidence * (independence_ ? independence_(frequency) : 1) >=
         2 * std::log(voters) + 3;
}

std::vector<Segment> HoughSearch::find_segments(std::span<Column> window, const Voters& voters,
                                                const VotingScale& scale) const {
  const Accumulator accumulator = vote(window, voters, scale.steepest);
  if (accumulator.votes.empty()) return {};
  std::vector<std::size_t> peaks =
      accumulator.peaks(std::max(threshold_of(accumulator), 1.0), options_.peak_size);
  // A track has many points, so there cannot be more of them than this.
  peaks.resize(std::min({peaks.size(), scale.most_peaks, voters.heights.size() / 8 + 3}));
  std::vector<Segment> segments;
  for (const std::size_t cell : peaks) {
    const Line line = sharpen_peak(window, scale.pool, accumulator, cell);
    const Segment segment = fit_segment(window, scale.pool, plane_, line);
    if (convinces(segment, window, voters.heights.size())) segments.push_back(segment);
  }
  std::ranges::stable_sort(segments, std::greater{}, &Segment::evidence);
  return segments;
}

void HoughSearch::search_columns(std::size_t first, std::size_t end, const VotingScale& scale) {
  const auto window = std::span(columns_).subspan(first, end - first);
  std::size_t last_voters = 0;
  bool deferred = true;
  for (int round = 1; round <= scale.most_rounds; ++round) {
    const Voters voters = Voters::among(window, scale.pool);
    const std::size_t count = voters.heights.size();
    // Much the same points would cast much the same votes.
    if (!deferred && 50 * (last_voters - count) <= count) return;
    last_voters = count;
    deferred = false;
    if (&scale == &kWholeWindow) {
      for (Column& column : window) plane_.measure_crowding(column);
    }
    const std::vector<Segment> segments = find_segments(window, voters, scale);
    for (const Segment& candidate : segments) {
      // Beside far better lines, a poor one may be a blur of several that the next round will part.
      deferred = round < scale.most_rounds && candidate.evidence < 0.1 * segments.front().evidence;
      if (deferred) break;
      // A better line may have claimed this one's points meanwhile.
      const Segment segment = fit_segment(window, scale.pool, plane_, candidate.line);
      if (!convinces(segment, window, count) || segment.evidence < 0.6 * candidate.evidence)
        continue;
      Glide glide = claim_segment(window, offset_ + first, segment);
      follow_glide(glide, Heading::earlier, columns_, offset_, plane_);
      follow_glide(glide, Heading::later, columns_, offset_, plane_);
      open_.push_back(std::move(glide));
    }
  }
}

void HoughSearch::close_glides(bool all) {
  join_hidden_glides(open_, columns_, offset_, plane_);
  std::vector<Glide> still_open;
  for (Glide& glide : open_) {
    const bool ended = all || glide.links.back().column + kLongestGap < offset_ + columns_.size();
    if (!glide.joint && (ended || glide.links.size() > kMostLinksHeld)) {
      trim_fade(glide, Heading::earlier, plane_);
    }
    if (ended) {
      trim_fade(glide, Heading::later, plane_);
      report(glide);
      continue;
    }
    if (glide.links.size() > kMostLinksHeld) {
      std::vector<Link> recent(glide.links.end() - kWindowFrames, glide.links.end());
      glide.links.resize(glide.links.size() - kWindowFrames + 1);
      report(glide);
      glide.links = std::move(recent);
    }
    still_open.push_back(std::move(glide));
  }
  open_ = std::move(still_open);
}

void HoughSearch::report(Glide& glide) {
  for (Trajectory& piece : fit_pieces(glide, plane_)) {
    glide.joint = plane_.height(piece.end_frequency);
    const double length = piece.end - piece.start;
    const double slope = (*glide.joint - plane_.height(piece.start_frequency)) / length;
    // A level line is not to be lost to a limit of 0 by the noise in its fit.
    const double slack = plane_.precision(*glide.joint) / length;
    if (slope + slack < options_.min_slope.value_or(slope) ||
        slope - slack > options_.max_slope.value_or(slope)) {
      continue;
    }
    if (glide.number == 0) glide.number = ++glides_;
    piece.glide = glide.number;
    found_.push_back(piece);
  }
}

}  // namespace prismfft::formants
