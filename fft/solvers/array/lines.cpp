#include "fft/solvers/array/lines.hpp"

#include <cstring>
#include <utility>

#include "fft/count/counted.hpp"

namespace prismfft::detail {
namespace {

/// Calls copy(place in the array, place in the buffer) for each point. The loop over lines is
/// inside, because lines that are copied together lie close together.
template <typename Copy>
void for_each_point(const LineCopy& shared_plan, std::size_t count, const Copy& copy) {
  const LineCopy plan = shared_plan;  // stores could alias the original
  const std::size_t point_step = plan.layout.parts * plan.scalar_step;
  const std::size_t points = plan.layout.points;
  constexpr std::size_t kStrip = 16;
  for (std::size_t top = 0; top < points; top += count == 1 ? points : kStrip) {
    const std::size_t rows = count == 1 ? points : std::min(kStrip, points - top);
    for (std::size_t line = 0; line < count; ++line) {
      std::ptrdiff_t outside = static_cast<std::ptrdiff_t>(top) * plan.layout.stride +
                               static_cast<std::ptrdiff_t>(line) * plan.distance;
      std::size_t inside = top * point_step + line * plan.line_step;
#pragma GCC unroll 4
      for (std::size_t row = 0; row < rows; ++row) {
        copy(outside, inside);
        outside += plan.layout.stride;
        inside += point_step;
      }
    }
  }
}

/// move(place in the array, place in the buffer, scalars)
template <typename Move>
void move_lines(const LineCopy& plan, std::size_t count, const Move& move) {
  const std::ptrdiff_t imaginary = plan.layout.imaginary;
  const std::size_t step = plan.scalar_step;
  if (step == 1 && plan.layout.is_consecutive()) {
    for (std::size_t line = 0; line < count; ++line) {
      move(static_cast<std::ptrdiff_t>(line) * plan.distance, line * plan.line_step,
           plan.layout.scalars());
    }
  } else if (plan.layout.parts == 1) {
    for_each_point(plan, count, [=](std::ptrdiff_t i, std::size_t j) { move(i, j, 1); });
  } else if (imaginary == 1 && step == 1) {
    for_each_point(plan, count, [=](std::ptrdiff_t i, std::size_t j) { move(i, j, 2); });
  } else {
    for_each_point(plan, count, [=](std::ptrdiff_t i, std::size_t j) {
      move(i, j, 1);
      move(i + imaginary, j + step, 1);
    });
  }
}

}  // namespace

LoopNest LoopNest::of(std::vector<Dimension> loops, std::size_t innermost) {
  if (loops.empty()) return {};
  const Dimension inner = loops[innermost];
  loops.erase(loops.begin() + static_cast<std::ptrdiff_t>(innermost));
  return {inner, std::move(loops)};
}

Offsets LoopNest::start_of(std::size_t outer_turn) const {
  Offsets start;
  for (const Dimension& loop : outer) {
    if (outer_turn < loop.size) return start.moved(loop, outer_turn);
    start = start.moved(loop, outer_turn % loop.size);
    outer_turn /= loop.size;
  }
  return start;
}

Lines::Lines(const Task& array)
    : line(fourier_line_of(array, array.axis().domain, array.size())),
      in{array.size(), 1, array.axis().in, array.in_imaginary},
      out{array.size(), 1, array.axis().out, array.out_imaginary},
      loops(array.loops),
      unpacks(array.axis().is_halved() && array.packed && array.direction == Direction::inverse) {
  const Axis& axis = array.axis();
  line.axes[0].kind = axis.kind;
  line.scales = array.scales;
  if (axis.is_complex_fourier()) {
    in.parts = out.parts = 2;
  } else if (unpacks) {
    in.stride = in.imaginary;
  } else if (axis.is_halved()) {
    LineLayout& bins = array.direction == Direction::forward ? out : in;
    bins.points = axis.bins();
    bins.parts = 2;
  } else if (axis.domain == Domain::complex) {
    line.axes[0].domain = Domain::real;
    loops.push_back({2, in.imaginary, out.imaginary});
  }
  loops = simplified(loops);
}

template <typename T>
void LineCopy::gather(const T* array, T* buffer, std::size_t count) const {
  move_lines(*this, count, [=](std::ptrdiff_t outside, std::size_t inside, std::size_t scalars) {
    std::memcpy(buffer + inside, array + outside, scalars * sizeof(T));
  });
}

template <typename T>
void LineCopy::scatter(const T* buffer, T* array, std::size_t count) const {
  move_lines(*this, count, [=](std::ptrdiff_t outside, std::size_t inside, std::size_t scalars) {
    std::memcpy(array + outside, buffer + inside, scalars * sizeof(T));
  });
}

template void LineCopy::gather(const float*, float*, std::size_t) const;
template void LineCopy::gather(const double*, double*, std::size_t) const;
template void LineCopy::gather(const Counted*, Counted*, std::size_t) const;
template void LineCopy::scatter(const float*, float*, std::size_t) const;
template void LineCopy::scatter(const double*, double*, std::size_t) const;
template void LineCopy::scatter(const Counted*, Counted*, std::size_t) const;

}  // namespace prismfft::detail
