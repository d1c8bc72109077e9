// The inverse of a real transform with several axes, without a copy of the spectrum. The signal has
// room for all the bins of the halved axis but the first and the last, so those two faces of the
// array are done apart, in scratch. Only their real parts matter then, and those fit: see
// Task::packed. The forward transform needs none of this.
#include "fft/solvers/array/lines.hpp"
#include "fft/solvers/array/loop.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

std::size_t faces_in(const Task& task) { return std::min<std::size_t>(task.axis().bins(), 2); }

/// The other axes on the two faces, from the spectrum into a dense array with the faces innermost.
Task faces_task(const Task& task) {
  const bool forward = task.direction == Direction::forward;
  Task faces = task;
  faces.scales = {};
  faces.direction = Direction::forward;
  faces.axes.erase(faces.axes.begin());
  auto dense = static_cast<std::ptrdiff_t>(2 * faces_in(task));
  const auto lay_out = [&](auto& dimension) {
    dimension.in = forward ? dimension.out : dimension.in;
    dimension.out = dense;
    dense *= static_cast<std::ptrdiff_t>(dimension.size);
  };
  for (Axis& axis : faces.axes) lay_out(axis);
  for (Dimension& loop : faces.loops) lay_out(loop);
  const auto last = static_cast<std::ptrdiff_t>(task.axis().bins() - 1);
  faces.loops.push_back({faces_in(task), last * (forward ? task.axis().out : task.axis().in), 2});
  faces.loops = simplified(faces.loops);
  return faces;
}

/// Over the lines of the halved axis, from the dense faces to the signal.
LoopNest face_lines(const Task& task) {
  std::vector<Dimension> loops;
  for (const Axis& axis : std::span(task.axes).subspan(1))
    loops.push_back({axis.size, 0, axis.out});
  loops.insert(loops.end(), task.loops.begin(), task.loops.end());
  auto dense = static_cast<std::ptrdiff_t>(2 * faces_in(task));
  for (Dimension& loop : loops) {
    loop.in = dense;
    dense *= static_cast<std::ptrdiff_t>(loop.size);
  }
  return LoopNest::of(simplified(loops));
}

template <typename T>
class FacesKernel final : public Composite<T> {
 public:
  explicit FacesKernel(const Blueprint<T>& blueprint)
      : body_(this->adopt(blueprint.step(0))),
        faces_(this->adopt(blueprint.step(1))),
        nest_(face_lines(blueprint.task)),
        size_(static_cast<std::ptrdiff_t>(blueprint.task.size())),
        stride_(blueprint.task.axis().out),
        dense_(this->reserve(2 * faces_in(blueprint.task) * nest_.inner.size *
                             turns_of(nest_.outer))) {}

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    T* dense = dense_.in(scratch);
    faces_.run(direction, in, dense, this->for_steps(scratch), team);
    nest_.share_out(team, nest_.inner.size,
                    [&](Offsets start, std::size_t begin, std::size_t end, int /*worker*/) {
                      for (std::size_t line = begin; line < end; ++line) {
                        const Offsets at = start.moved(nest_.inner, line);
                        pack(dense + at.in, out + at.out);
                      }
                    });
    body_.run(direction, in, out, this->for_steps(scratch), team);
  }

 private:
  void pack(const T* ends, T* line) const {
    line[0] = ends[0];
    if (size_ == 1) return;
    line[stride_] = ends[size_ % 2 == 0 ? 2 : 3];
    if (size_ % 2 == 1) line[(size_ - 1) * stride_] = ends[2];
  }

  const Kernel<T>& body_;
  const Kernel<T>& faces_;
  LoopNest nest_;
  std::ptrdiff_t size_;
  std::ptrdiff_t stride_;
  Buffer<T> dense_;
};

template <typename T>
KernelPtr<T> build_faces(const Blueprint<T>& blueprint) {
  if (blueprint.task.direction == Direction::forward) return blueprint.step(0);
  return construct<FacesKernel>(blueprint);
}

std::optional<Breakdown> fit_faces(const Task& task, const Recipe& /*step*/) {
  if (task.axes.size() < 2 || !task.axis().is_halved() || task.packed) return std::nullopt;
  Task body = task;
  body.packed = true;
  return Breakdown{0, {{body}, {faces_task(task), 0}}};
}

}  // namespace

Solver faces_solver() {
  return {"faces",
          Algorithm::automatic,
          fit_faces,
          {build_faces<float>, build_faces<double>, nullptr},
          [](const Task& task) { return offered_if(turns_at_a_time(task) == 0); }};
}

}  // namespace prismfft::detail
