// Several axes: all but the outermost, and then that one in place. A halved axis has to come last
// in the inverse, so there the outermost goes first, from the spectrum into the signal: see
// faces.cpp.
#include "fft/solvers/array/loop.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

bool ends_on_halved_axis(const Task& task) {
  return task.axis().is_halved() && task.direction == Direction::inverse;
}

/// The task on the layout of its output alone.
Task in_place(Task task) {
  for (Axis& axis : task.axes) axis.in = axis.out;
  for (Dimension& loop : task.loops) loop.in = loop.out;
  task.in_imaginary = task.out_imaginary;
  return task;
}

/// The inverse with each line of its signal seen as complex points.
Task into_packed_bins(Task task) {
  task.out_imaginary = task.axis().out;
  task.axes[0].out *= 2;
  return task;
}

Task inner_axes(const Task& task) {
  Task inner = task;
  if (ends_on_halved_axis(task)) {
    inner = in_place(into_packed_bins(task));
    inner.axes[0].out = task.axis().out;
  }
  const Axis last = inner.axes.back();
  inner.axes.pop_back();
  inner.loops.push_back({last.size, last.in, last.out});
  inner.loops = simplified(inner.loops);
  return inner;
}

Task outermost_axis(const Task& task) {
  const bool first = ends_on_halved_axis(task);
  Task outer = first ? into_packed_bins(task) : in_place(task);
  for (const Axis& axis : std::span(outer.axes).first(outer.axes.size() - 1)) {
    const std::size_t faces = first && axis.is_halved() ? std::min<std::size_t>(axis.bins(), 2) : 0;
    outer.loops.push_back({axis.bins() - faces, axis.in, axis.out});
  }
  outer.axes.erase(outer.axes.begin(), outer.axes.end() - 1);
  outer.loops = simplified(outer.loops);
  outer.scales = {};
  outer.packed = false;
  outer.direction = Direction::forward;  // it serves both, so the two trees can share it
  return outer;
}

template <typename T>
class AxesKernel final : public Composite<T> {
 public:
  explicit AxesKernel(const Blueprint<T>& blueprint)
      : inner_(this->adopt(blueprint.step(0))),
        outer_(this->adopt(blueprint.step(1))),
        outer_first_(ends_on_halved_axis(blueprint.task)),
        has_inner_bins_(blueprint.task.axis().bins() > 2),
        bin_in_(blueprint.task.axis().in),
        bin_out_(2 * blueprint.task.axis().out) {}

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    if (outer_first_) {
      if (has_inner_bins_) outer_.run(direction, in + bin_in_, out + bin_out_, scratch, team);
      inner_.run(direction, out, out, scratch, team);
    } else {
      inner_.run(direction, in, out, scratch, team);
      outer_.run(direction, out, out, scratch, team);
    }
  }

 private:
  const Kernel<T>& inner_;
  const Kernel<T>& outer_;
  bool outer_first_;
  bool has_inner_bins_;
  std::ptrdiff_t bin_in_;
  std::ptrdiff_t bin_out_;
};

std::optional<Breakdown> fit_axes(const Task& task, const Recipe& /*step*/) {
  if (task.axes.size() < 2 || (task.axis().is_halved() && !task.packed)) return std::nullopt;
  return Breakdown{10, {{inner_axes(task)}, {outermost_axis(task)}}};
}

}  // namespace

Solver axes_solver() {
  return {"axes", Algorithm::automatic, fit_axes, kBuilds<AxesKernel>,
          [](const Task& task) { return offered_if(turns_at_a_time(task) == 0); }};
}

}  // namespace prismfft::detail
