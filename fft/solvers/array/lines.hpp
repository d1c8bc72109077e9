// An array with one axis to transform, seen as many lines.
#pragma once

#include <algorithm>
#include <vector>

#include "fft/plan/task.hpp"

namespace prismfft::detail {

struct Offsets {
  std::ptrdiff_t in = 0;
  std::ptrdiff_t out = 0;

  Offsets moved(const Dimension& loop, std::size_t turns) const {
    const auto count = static_cast<std::ptrdiff_t>(turns);
    return {in + count * loop.in, out + count * loop.out};
  }
};

/// Loops inside each other. The caller does the innermost, in items of its own choosing.
struct LoopNest {
  Dimension inner;
  std::vector<Dimension> outer;

  /// With loop `innermost`, if there is any, on the inside.
  static LoopNest of(std::vector<Dimension> loops, std::size_t innermost = 0);
  Offsets start_of(std::size_t outer_turn) const;

  /// Calls body(offsets of the inner loop's start, begin, end, worker) on runs of its `items`.
  template <typename Body>
  void share_out(Team* team, std::size_t items, const Body& body) const {
    if (team == nullptr && outer.empty()) return body(Offsets{}, std::size_t{0}, items, 0);
    if (items == 0) return;
    share(team, turns_of(outer) * items, [&](std::size_t begin, std::size_t end, int worker) {
      for (std::size_t turn = begin / items; turn * items < end; ++turn) {
        const std::size_t skipped = turn * items;
        body(start_of(turn), std::max(begin, skipped) - skipped, std::min(end - skipped, items),
             worker);
      }
    });
  }
};

/// How a line lies in the input or the output.
struct LineLayout {
  std::size_t points = 1;
  std::size_t parts = 1;  ///< 2 for complex points
  std::ptrdiff_t stride = 1;
  std::ptrdiff_t imaginary = 1;

  std::size_t scalars() const { return points * parts; }
  bool is_interleaved() const { return parts == 2 && imaginary == 1; }
  bool is_consecutive() const {
    return (parts == 1 || imaginary == 1) &&
           (points == 1 || stride == static_cast<std::ptrdiff_t>(parts));
  }
};

struct Lines {
  explicit Lines(const Task& array);

  Task line;  ///< with the array's scales
  LineLayout in;
  LineLayout out;
  std::vector<Dimension> loops;
  bool unpacks;  ///< see Task::packed
};

/// Copies `count` lines that are `distance` apart into a buffer, where scalar i of line j is at
/// i * scalar_step + j * line_step, or back from there.
struct LineCopy {
  LineLayout layout;
  std::ptrdiff_t distance;
  std::size_t scalar_step;
  std::size_t line_step;

  template <typename T>
  void gather(const T* array, T* buffer, std::size_t count) const;
  template <typename T>
  void scatter(const T* buffer, T* array, std::size_t count) const;
};

/// Makes the bins of `size` reals ready for an inverse, in a buffer of `lanes` lines: unpacks them
/// if need be, and clears the imaginary parts that are to be ignored.
template <typename T>
void prepare_bins(T* bins, std::size_t size, std::size_t lanes, bool unpacks) {
  if (unpacks) std::copy_n(bins + lanes, size > 1 ? lanes : 0, bins + size * lanes);
  std::fill_n(bins + lanes, lanes, T(0));
  if (size % 2 == 0) std::fill_n(bins + (size + 1) * lanes, lanes, T(0));
}

}  // namespace prismfft::detail
