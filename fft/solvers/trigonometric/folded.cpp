// Type 4 of an even size, as a complex line of half the size between two twiddles.
#include "fft/plan/kinds.hpp"
#include "fft/plan/roots.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class FoldedKernel final : public LineKernel<T> {
 public:
  explicit FoldedKernel(const Blueprint<T>& blueprint)
      : LineKernel<T>(blueprint.task),
        sine_(is_sine(blueprint.task.axis().kind)),
        pairs_(blueprint.task.size() / 2),
        line_(this->adopt(blueprint.step(0))),
        points_(this->reserve(2 * pairs_)),
        bins_(this->output_for(points_, 2 * pairs_)) {
    // exp(-i pi (k + 1/8) / N): the two twiddles share their constant part, and so one table.
    const UnitRoots roots(32 * pairs_);
    twiddles_ = this->tabulate(pairs_, [&](std::size_t k) { return roots[8 * k + 1]; });
  }

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    T* points = points_.in(scratch);
    T* bins = bins_.in(scratch);
    sweep<T>(this->loops().fold[sine_], {in, points, pairs_, twiddles_.data()}, pairs_, team);
    line_.run(Direction::forward, points, bins, this->for_steps(scratch), team);
    sweep<T>(this->loops().unfold[sine_],
             {bins, out, pairs_, twiddles_.data(), this->scale(direction, 2)}, pairs_, team);
  }

 private:
  bool sine_;
  std::size_t pairs_;
  const Kernel<T>& line_;
  Buffer<T> points_;
  Buffer<T> bins_;
  Table<T> twiddles_;
};

std::optional<Breakdown> fit_folded(const Task& task, const Recipe& /*step*/) {
  if (task.is_array() || type_of(task.axis().kind) != 4 || task.size() % 2 != 0)
    return std::nullopt;
  return Breakdown{2 * sweep_cycles(task, task.size(), 1.8),
                   {{fourier_line_of(task, Domain::complex, task.size() / 2)}},
                   2 * static_cast<double>(task.size())};
}

}  // namespace

Solver folded_solver() {
  return {"folded", Algorithm::automatic, fit_folded, kBuilds<FoldedKernel>};
}

}  // namespace prismfft::detail
