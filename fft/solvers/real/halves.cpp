// An even number of reals, read as pairs, is a complex line of half the size. See Untangler.
#include "fft/plan/algorithm_table.hpp"
#include "fft/solvers/real/untangler.hpp"

namespace prismfft::detail {
namespace {

/// The step applies the scales, which costs it nothing in the inverse.
template <typename T>
class HalvesKernel final : public Composite<T> {
 public:
  explicit HalvesKernel(const Blueprint<T>& blueprint)
      : half_(this->adopt(blueprint.step(0))),
        untangler_(blueprint.task.size() / 2, blueprint.task.setting.form) {
    this->count_table(untangler_.table_bytes());
  }

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    if (direction == Direction::forward) {
      half_.run(direction, in, out, scratch, team);
      untangler_.run(direction, out, out, team);
    } else {
      untangler_.run(direction, in, out, team);
      half_.run(direction, out, out, scratch, team);
    }
  }

 private:
  const Kernel<T>& half_;
  Untangler<T> untangler_;
};

/// A tile's step would need a pass to scale, so here the untangling does.
template <typename T>
class TileHalvesKernel final : public Composite<T> {
 public:
  explicit TileHalvesKernel(const Blueprint<T>& blueprint)
      : Composite<T>(blueprint.task.lanes),
        half_(this->adopt(blueprint.step(0))),
        forward_(blueprint.task.size() / 2, Form::vector, this->lanes(),
                 blueprint.task.scales.forward),
        inverse_(blueprint.task.size() / 2, Form::vector, this->lanes(),
                 2 * blueprint.task.scales.inverse),
        tangled_(this->reserve(blueprint.task.size())) {
    this->count_table(forward_.table_bytes() + inverse_.table_bytes());
  }

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* /*team*/) const override {
    if (direction == Direction::forward) {
      half_.run(direction, in, out, this->for_steps(scratch), nullptr);
      forward_.run(direction, out, out, nullptr);
    } else {
      inverse_.run(direction, in, tangled_.in(scratch), nullptr);
      half_.run(direction, tangled_.in(scratch), out, this->for_steps(scratch), nullptr);
    }
  }

 private:
  const Kernel<T>& half_;
  Untangler<T> forward_;
  Untangler<T> inverse_;
  Buffer<T> tangled_;
};

template <typename T>
KernelPtr<T> build_halves(const Blueprint<T>& blueprint) {
  return blueprint.task.lanes > 1 ? construct<TileHalvesKernel>(blueprint)
                                  : construct<HalvesKernel>(blueprint);
}

std::optional<Breakdown> fit_halves(const Task& task, const Recipe& /*step*/) {
  if (!task.is_line_of(Kind::fourier, Domain::real) || task.size() % 2 != 0) return std::nullopt;
  Task half = fourier_line_of(task, Domain::complex, task.size() / 2);
  if (task.lanes == 1) half.scales = {task.scales.forward, 2 * task.scales.inverse};
  return Breakdown{10 + sweep_cycles(task, task.size(), 1.7), {{half}}};
}

}  // namespace

Solver halves_solver() {
  return {"halves",
          Algorithm::automatic,
          fit_halves,
          {build_halves<float>, build_halves<double>, construct<HalvesKernel, Counted>},
          [](const Task& task) { return offered_if(!has_real_form(task.setting.algorithm)); }};
}

}  // namespace prismfft::detail
