// An even number of reals, read as pairs, is a complex line of half the size. See Untangler.
#include "fft/plan/algorithm_table.hpp"
#include "fft/plan/roots.hpp"
#include "fft/solvers/composite.hpp"
#include "fft/solvers/real/untangler.hpp"

namespace prismfft::detail {
namespace {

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

/// For tiles and short lines, with every twiddle in a table and the scales folded in.
template <typename T>
class TabledHalvesKernel final : public LineKernel<T> {
 public:
  explicit TabledHalvesKernel(const Blueprint<T>& blueprint)
      : LineKernel<T>(blueprint.task),
        pairs_(blueprint.task.size() / 2),
        half_(this->adopt(blueprint.step(0))),
        tangled_(this->reserve(2 * pairs_)) {
    const UnitRoots roots(2 * pairs_);
    for (const Direction direction : {Direction::forward, Direction::inverse}) {
      const std::complex<double> factor(0,
                                        -blueprint.task.scales.of(direction) * weight(direction));
      twiddles_[index_of(direction)] =
          this->tabulate(pairs_ / 2, [&](std::size_t i) { return factor * roots[i + 1]; });
    }
  }

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    if (direction == Direction::forward) {
      half_.run(direction, in, out, this->for_steps(scratch), team);
      untangle(direction, out, out, team);
    } else {
      untangle(direction, in, tangled_.in(scratch), team);
      half_.run(direction, tangled_.in(scratch), out, this->for_steps(scratch), team);
    }
  }

 private:
  static double weight(Direction direction) { return direction == Direction::forward ? 0.5 : 1; }

  void untangle(Direction direction, const T* in, T* out, Team* team) const {
    sweep<T>(this->loops().untangle[index_of(direction)],
             {in, out, pairs_, twiddles_[index_of(direction)].data(),
              this->scale(direction, weight(direction)), this->scale(direction)},
             pairs_ / 2, team);
  }

  std::size_t pairs_;
  const Kernel<T>& half_;
  Buffer<T> tangled_;
  std::array<Table<T>, 2> twiddles_;
};

bool tabulates_twiddles(const Task& task) { return task.lanes > 1; }

template <typename T>
KernelPtr<T> build_halves(const Blueprint<T>& blueprint) {
  return tabulates_twiddles(blueprint.task) ? construct<TabledHalvesKernel>(blueprint)
                                            : construct<HalvesKernel>(blueprint);
}

std::optional<Breakdown> fit_halves(const Task& task, const Recipe& /*step*/) {
  if (!task.is_line_of(Kind::fourier, Domain::real) || task.size() % 2 != 0) return std::nullopt;
  Task half = fourier_line_of(task, Domain::complex, task.size() / 2);
  if (!tabulates_twiddles(task)) half.scales = {task.scales.forward, 2 * task.scales.inverse};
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
