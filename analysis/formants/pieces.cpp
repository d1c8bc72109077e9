#include <algorithm>

#include "analysis/audio/estimates.hpp"
#include "analysis/formants/glide.hpp"

namespace prismfft::formants {
namespace {

constexpr std::size_t kFewestLinksInPiece = 4;

/// The standard deviation of the links about a smooth curve. Third differences cancel a bend, and
/// their lag steps over the frames that share samples.
double link_noise(std::span<const Link> links, std::size_t lag) {
  std::vector<double> bends;
  for (std::size_t i = lag; i + lag < links.size(); ++i) {
    const Link& before = links[i - lag];
    const Link& after = links[i + lag];
    const double share = (links[i].time - before.time) / (after.time - before.time);
    bends.push_back(links[i].height - std::lerp(before.height, after.height, share));
  }
  std::vector<double> changes;
  for (std::size_t i = lag; i < bends.size(); ++i) {
    changes.push_back(std::abs(bends[i] - bends[i - lag]));
  }
  return audio::partition_median(changes) / (0.6745 * std::sqrt(5.0));
}

struct RobustLine {
  Line line;
  double typical_miss = 0;
  double wide_miss = 0;  ///< what nine links in ten stay within
};

/// Least squares, repeated without the links that lie far off.
RobustLine robust_line(std::span<const Link> links) {
  RobustLine result{fit_links(links).line()};
  std::vector<double> misses(links.size());
  for (int round = 0; round < 3; ++round) {
    for (std::size_t i = 0; i < links.size(); ++i) {
      misses[i] = std::abs(links[i].height - result.line.at(links[i].time));
    }
    result.typical_miss = audio::partition_median(std::vector(misses));
    LineFit fit;
    for (std::size_t i = 0; i < links.size(); ++i) {
      if (misses[i] <= 4.5 * result.typical_miss) fit.add(links[i].time, links[i].height);
    }
    result.line = fit.line();
  }
  const auto wide = misses.begin() + misses.size() * 9 / 10;
  std::ranges::nth_element(misses, wide);
  result.wide_miss = *wide;
  return result;
}

/// Whether several links in a row lie more than `far` from the line, on one side of it.
bool leaves_line(std::span<const Link> links, const Line& line, double far) {
  std::size_t above = 0;
  std::size_t below = 0;
  for (const Link& link : links) {
    const double miss = link.height - line.at(link.time);
    above = miss > far ? above + 1 : 0;
    below = miss < -far ? below + 1 : 0;
    if (std::max(above, below) == kFewestLinksInPiece) return true;
  }
  return false;
}

/// Appends the indices of the knots after `first`, up to and including `last`.
void place_knots(std::span<const Link> links, std::size_t first, std::size_t last, double tolerance,
                 double far, std::vector<std::size_t>& knots) {
  const std::size_t count = last - first + 1;
  std::vector<double> head_error(count);
  LineFit head;
  for (std::size_t i = 0; i < count; ++i) {
    head.add(links[first + i].time, links[first + i].height);
    head_error[i] = head.squared_error();
  }
  std::size_t knot = 0;
  double least = head_error.back() - 12 * tolerance * tolerance;
  LineFit tail;
  for (std::size_t i = count; i-- > kFewestLinksInPiece - 1;) {
    tail.add(links[first + i].time, links[first + i].height);
    const double error = head_error[i] + tail.squared_error();
    if (tail.count() < kFewestLinksInPiece || error >= least) continue;
    least = error;
    knot = first + i;
  }
  const bool fits = head_error.back() <= count * tolerance * tolerance &&
                    !leaves_line(links.subspan(first, count), head.line(), far);
  if (knot == 0 || fits) {
    knots.push_back(last);
    return;
  }
  place_knots(links, first, knot, tolerance, far, knots);
  place_knots(links, knot, last, tolerance, far, knots);
}

/// The values at the knots of the continuous broken line nearest to the links: a tridiagonal
/// least-squares problem.
std::vector<double> knot_values(std::span<const Link> links, std::span<const std::size_t> knots,
                                double Link::*value) {
  const std::size_t count = knots.size();
  std::vector<double> diagonal(count), beside(count), values(count);
  for (std::size_t k = 0; k + 1 < count; ++k) {
    const double start = links[knots[k]].time;
    const double length = links[knots[k + 1]].time - start;
    for (std::size_t i = k == 0 ? 0 : knots[k] + 1; i <= knots[k + 1]; ++i) {
      const double late = (links[i].time - start) / length;
      const double early = 1 - late;
      diagonal[k] += early * early;
      diagonal[k + 1] += late * late;
      beside[k] += early * late;
      values[k] += early * (links[i].*value);
      values[k + 1] += late * (links[i].*value);
    }
  }
  for (std::size_t k = 1; k < count; ++k) {
    const double factor = beside[k - 1] / diagonal[k - 1];
    diagonal[k] -= factor * beside[k - 1];
    values[k] -= factor * values[k - 1];
  }
  for (std::size_t k = count; k-- > 0;) {
    values[k] = (values[k] - (k + 1 < count ? beside[k] * values[k + 1] : 0)) / diagonal[k];
  }
  return values;
}

}  // namespace

double Trajectory::slope() const {
  return end > start ? std::log2(end_frequency / start_frequency) / (end - start) : 0;
}

std::vector<Trajectory> fit_pieces(const Glide& glide, const Plane& plane) {
  const std::vector<Link>& links = glide.links;
  if (links.size() < 2) return {};
  const double noise = link_noise(links, plane.resolution > 0 ? 3 : 1);
  const double tolerance = std::max(1.5 * noise, plane.precision(links[links.size() / 2].height));
  const RobustLine straight = robust_line(links);
  std::vector<std::size_t> knots{0};
  const double far = std::max(2.5 * tolerance, 2 * plane.loosest(links.front().height));
  if (straight.typical_miss <= 2 * tolerance && straight.wide_miss <= 8 * tolerance &&
      !leaves_line(links, straight.line, far)) {
    knots.push_back(links.size() - 1);
  } else {
    place_knots(links, 0, links.size() - 1, tolerance, far, knots);
  }
  std::vector<double> heights = knot_values(links, knots, &Link::height);
  if (knots.size() == 2) {
    heights = {straight.line.at(links.front().time), straight.line.at(links.back().time)};
  }
  if (glide.joint) heights.front() = *glide.joint;
  const std::vector<double> levels = knot_values(links, knots, &Link::level);

  std::vector<Trajectory> pieces;
  for (std::size_t k = 0; k + 1 < knots.size(); ++k) {
    const std::span<const Link> own(&links[k == 0 ? 0 : knots[k] + 1], &links[knots[k + 1]] + 1);
    // A line can reach 0 Hz on the linear axis, where it would have no slope in octaves.
    const auto frequency = [&](std::size_t knot) {
      const double fitted = plane.frequency(heights[knot]);
      return fitted > 0 ? fitted : plane.frequency(links[knots[knot]].height);
    };
    pieces.push_back({links[knots[k]].time, own.back().time, frequency(k), frequency(k + 1),
                      levels[k], levels[k + 1], glide.number, own.size(),
                      static_cast<std::size_t>(std::ranges::count(own, true, &Link::recovered))});
  }
  return pieces;
}

}  // namespace prismfft::formants
