// Predicts what one way of running a transform costs at a size that was not measured.
//
//   seconds(N) = (overhead + rate x work(N)) x cache(log N) x odd_radices(log N)
//
// work(N) follows from the algorithm and from N's factors. Overhead and rate are a least-squares
// fit; the last two factors interpolate what that fit leaves over.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "harness/store/algorithm_traits.hpp"
#include "harness/store/result.hpp"

namespace prismfft::harness::selection {

struct Costs {
  Figure seconds{};
  Figure memory_bytes{};
  Figure operations{};
  Figure error{};
  Figure object_bytes{};
};

using CostFigure = Figure Costs::*;

/// What the model needs to know of a size, worked out once for all alternatives.
struct SizeTraits {
  SizeTraits(std::size_t line, DataType data_type);
  explicit SizeTraits(const Problem& problem);

  std::size_t size;    ///< of the whole array
  std::size_t points;  ///< of one transform
  DataType type;
  double octave;      ///< log2 of the size
  double bits;        ///< log2 of the points
  double passes = 0;  ///< the same, with odd prime factors weighed by their dearer butterflies
  double terms;       ///< that direct sums take for each point
};

struct CostSample {
  SizeTraits traits;
  Costs costs;
};

/// Straight lines between knots, and level beyond them.
class Curve {
 public:
  /// Knots are added in rising order.
  void add(double octave, double value) { knots_.emplace_back(octave, value); }
  double at(double octave) const;
  /// The lowest value from one octave to the next.
  double least_in(double octave) const;
  bool empty() const { return knots_.empty(); }
  /// Takes the shape of `guide` between and beyond its own knots, which stay where they are.
  void follow(const Curve& guide);

 private:
  using Knot = std::pair<double, double>;

  std::vector<Knot> knots_;
};

class CostModel {
 public:
  CostModel() = default;
  /// `samples` rise in size and all have a time. `guide` is the sequential default's model, if
  /// any. It supplies the effects of caches and odd radices where these samples say nothing, so
  /// that a size at which only the default was timed, and slowly, does not hand others the win.
  CostModel(Algorithm algorithm, std::span<const CostSample> samples, const CostModel* guide);

  bool empty() const { return octaves_.empty(); }
  Figure predict(CostFigure figure, const SizeTraits& traits) const;
  /// No size from this power of two to the next is predicted fewer seconds for each point.
  double floor_from(const SizeTraits& power_of_two) const;
  /// Octaves to the nearest sample.
  double distance(double octave) const;
  /// Octaves below the smallest sample; negative if above it.
  double shortfall(const SizeTraits& traits) const { return octaves_.front() - traits.octave; }
  std::size_t samples() const { return octaves_.size(); }

 private:
  void fit_line(std::span<const CostSample> samples);
  double line(const SizeTraits& traits) const;
  bool has_odd_radices(const SizeTraits& traits) const;

  Algorithm algorithm_ = kSmoothDefault;
  std::vector<double> octaves_;
  double overhead_ = 0;
  double rate_ = 0;
  Curve cache_;
  Curve odd_radices_;
  Curve memory_;
  Curve operations_;
  Curve error_;
  Curve object_bytes_;
};

}  // namespace prismfft::harness::selection
