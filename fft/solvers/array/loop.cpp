// The outermost loop round an array of several axes: a batch, or the planes of a volume. The number
// is how many of its turns are done at a time.
#include "fft/solvers/array/loop.hpp"

#include <bit>
#include <cstdlib>

#include "fft/solvers/array/lines.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

Dimension outermost_loop(const Task& task) {
  return task.loops.empty() ? Dimension{} : task.loops.back();
}

Task with_turns(Task task, std::size_t turns) {
  if (!task.loops.empty()) task.loops.back().size = turns;
  task.loops = simplified(task.loops);
  return task;
}

/// Few groups would leave workers idle, so then they all share each one.
bool shares_groups(std::size_t groups, int workers) {
  const auto count = static_cast<std::size_t>(workers);
  return groups % count == 0 || groups >= 8 * count;
}

template <typename T>
class LoopKernel final : public Composite<T> {
 public:
  explicit LoopKernel(const Blueprint<T>& blueprint)
      : loop_(outermost_loop(blueprint.task)),
        turns_(std::min(blueprint.recipe.numbers[0], loop_.size)),
        groups_(tiles_in(loop_.size, turns_)),
        group_(this->adopt(blueprint.step(0))),
        last_(this->adopt(last_group(blueprint))),
        worker_bytes_(Composite<T>::scratch_bytes(1)) {}

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    Team* inside = team != nullptr && !shares_groups(groups_, team->workers()) ? team : nullptr;
    share(inside ? nullptr : team, groups_, [&](std::size_t begin, std::size_t end, int worker) {
      for (std::size_t group = begin; group < end; ++group) {
        const Offsets at = Offsets{}.moved(loop_, group * turns_);
        (group + 1 == groups_ ? last_ : group_)
            .run(direction, in + at.in, out + at.out,
                 scratch + static_cast<std::size_t>(worker) * worker_bytes_, inside);
      }
    });
  }

  std::size_t scratch_bytes(int workers) const override {
    return shares_groups(groups_, workers) ? static_cast<std::size_t>(workers) * worker_bytes_
                                           : Composite<T>::scratch_bytes(workers);
  }
  /// The last group has the same lines.
  std::size_t table_bytes() const override { return group_.table_bytes(); }

 private:
  KernelPtr<T> last_group(const Blueprint<T>& blueprint) const {
    Task task = with_turns(blueprint.task, loop_.size - (groups_ - 1) * turns_);
    task.setting = blueprint.subtasks[0].task.setting;
    return blueprint.build(task, blueprint.recipe.steps[0]);
  }

  Dimension loop_;
  std::size_t turns_;
  std::size_t groups_;
  const Kernel<T>& group_;
  const Kernel<T>& last_;
  std::size_t worker_bytes_;
};

std::optional<Breakdown> fit_loop(const Task& task, const Recipe& step) {
  if (!task.is_array() || step.numbers.size() != 1 || turns_of(task.loops) == 0)
    return std::nullopt;
  const std::size_t size = outermost_loop(task).size;
  const std::size_t turns = std::min(step.numbers[0], size);
  Task group = with_turns(task, turns);
  if (shares_groups(tiles_in(size, turns), task.setting.threads)) group.setting.threads = 1;
  return Breakdown{0, {{group, static_cast<double>(size) / static_cast<double>(turns)}}};
}

std::vector<Numbers> offer_loop(const Task& task) {
  const std::size_t turns = turns_at_a_time(task);
  return turns == 0 ? std::vector<Numbers>{} : std::vector<Numbers>{{turns}};
}

}  // namespace

std::size_t turns_at_a_time(const Task& task) {
  constexpr std::size_t kGroupBytes = 8 << 10;
  if (task.axes.size() < 2 || task.loops.empty()) return 0;
  const Dimension loop = task.loops.back();
  std::size_t bytes = turns_of(task.loops) / loop.size * task.scalar_bytes();
  for (const Axis& axis : task.axes) {
    if (std::abs(axis.out) > std::abs(loop.out)) return 0;
    bytes *= &axis == &task.axis() ? spectrum_scalars(axis) : axis.size;
  }
  const std::size_t turns = std::bit_floor(std::max<std::size_t>(kGroupBytes / bytes, 1));
  return turns < loop.size ? turns : 0;
}

Solver loop_solver() {
  return {"loop", Algorithm::automatic, fit_loop, kBuilds<LoopKernel>, offer_loop, true};
}

}  // namespace prismfft::detail
