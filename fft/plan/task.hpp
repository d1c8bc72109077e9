// What one node of a plan computes. A Problem becomes a task, and solvers break it into smaller
// ones.
#pragma once

#include <compare>
#include <cstddef>
#include <string>
#include <vector>

#include "fft/plan/kernel.hpp"

namespace prismfft::detail {

// NOLINTBEGIN(modernize-use-nullptr): it mistakes the 0 inside a defaulted <=> for a pointer

/// Strides here count scalars, on the way that Task::direction goes.
struct Dimension {
  std::size_t size = 1;
  std::ptrdiff_t in = 0;
  std::ptrdiff_t out = 0;

  auto operator<=>(const Dimension&) const = default;
};

struct Axis {
  Kind kind = Kind::fourier;
  Domain domain = Domain::complex;  ///< a real-to-real kind does both parts of complex data
  std::size_t size = 1;             ///< of the signal
  std::ptrdiff_t in = 0;
  std::ptrdiff_t out = 0;
  std::vector<int> radices{};  ///< if the caller chose them

  bool is_complex_fourier() const { return kind == Kind::fourier && domain == Domain::complex; }
  bool is_halved() const { return kind == Kind::fourier && domain == Domain::real; }
  std::size_t bins() const { return is_halved() ? size / 2 + 1 : size; }
  auto operator<=>(const Axis&) const = default;
};

/// Factors on the plain sums. For a cosine or sine transform, those are SciPy's with no norm.
struct Scales {
  double forward = 1;
  double inverse = 1;

  double of(Direction direction) const {
    return direction == Direction::forward ? forward : inverse;
  }
  auto operator<=>(const Scales&) const = default;
};

/// What a task hands down to its subtasks.
struct Setting {
  Algorithm algorithm = Algorithm::automatic;
  Form form = Form::vector;
  int threads = 1;
  bool single_precision = false;
  bool orthogonal = false;  ///< cosine and sine transforms weight their ends as Norm::ortho does
  std::size_t array_bytes = 0;  ///< of the caller's whole array, which tells how far away it is

  auto operator<=>(const Setting&) const = default;
};

/// Either an *array* with any strides, or a *line* of consecutive scalars along one axis. A line
/// with several lanes is a tile: each of its scalars is a vector that holds so many lines. A line's
/// kernel serves both directions, and so does an array's if it has no halved axis. Only a tile's
/// kernel cannot run in place.
struct Task {
  Setting setting;
  std::vector<Axis> axes;  ///< innermost first, but a halved one before all
  Scales scales{};
  std::size_t lanes = 0;  ///< 0 for an array
  /// A line that stands between a real Fourier and a Hartley transform must not convert back.
  bool converted = false;

  std::vector<Dimension> loops{};  ///< innermost first
  Direction direction = Direction::forward;
  std::ptrdiff_t in_imaginary = 1;  ///< from a real part to its imaginary part
  std::ptrdiff_t out_imaginary = 1;
  /// The inverse finds the bins of the halved axis in N reals, with the last scalar that matters in
  /// place of the imaginary part of bin 0.
  bool packed = false;

  const Axis& axis() const { return axes.front(); }
  std::size_t size() const { return axis().size; }
  bool is_array() const { return lanes == 0; }
  bool is_line_of(Kind kind, Domain domain) const {
    return !is_array() && axis().kind == kind && axis().domain == domain;
  }
  std::size_t scalar_bytes() const { return setting.single_precision ? 4 : 8; }
  auto operator<=>(const Task&) const = default;
};

// NOLINTEND(modernize-use-nullptr)

/// An unscaled line with the lanes of `parent`, or with one if that is an array.
Task line_of(const Task& parent, Kind kind, Domain domain, std::size_t size);
/// The same for a Fourier line that does the work of the parent's axis, and so takes its radices.
Task fourier_line_of(const Task& parent, Domain domain, std::size_t size);

/// Sorts loops, drops those of one turn, and joins those that continue each other.
std::vector<Dimension> simplified(std::vector<Dimension> loops);
std::size_t turns_of(const std::vector<Dimension>& loops);

/// Such as "a dct2 of 8 real points".
std::string text_of(const Task& task);

/// Calls `body` with a float or a double, as the task's precision is.
template <typename Body>
auto in_precision_of(const Task& task, const Body& body) {
  return task.setting.single_precision ? body(float{}) : body(double{});
}

}  // namespace prismfft::detail
