// An odd number of reals as a complex line with zero imaginary parts.
#include "fft/plan/algorithm_table.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class WidenedKernel final : public LineKernel<T> {
 public:
  explicit WidenedKernel(const Blueprint<T>& blueprint)
      : LineKernel<T>(blueprint.task),
        size_(blueprint.task.size()),
        line_(this->adopt(blueprint.step(0))),
        wide_(this->reserve(2 * size_)),
        result_(this->output_for(wide_, 2 * size_)) {}

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    const Pointwise<T>& loops = this->loops();
    const bool forward = direction == Direction::forward;
    const Twiddle<T> scale = this->scale(direction);
    T* wide = wide_.in(scratch);
    T* result = result_.in(scratch);
    sweep<T>(forward ? loops.widen : loops.mirror_bins, {in, wide, size_},
             forward ? size_ : size_ / 2, team);
    line_.run(direction, wide, result, this->for_steps(scratch), team);
    sweep<T>(forward ? loops.scale : loops.take_part[0],
             {.in = result, .out = out, .size = size_ - 1, .scale = scale, .edge = scale},
             forward ? size_ + 1 : std::max<std::size_t>(size_, 2) - 2, team);
  }

 private:
  std::size_t size_;
  const Kernel<T>& line_;
  Buffer<T> wide_;
  Buffer<T> result_;
};

std::optional<Breakdown> fit_widened(const Task& task, const Recipe& /*step*/) {
  if (!task.is_line_of(Kind::fourier, Domain::real) || task.size() % 2 == 0) return std::nullopt;
  return Breakdown{sweep_cycles(task, 2 * task.size(), 1) + sweep_cycles(task, task.size(), 1),
                   {{fourier_line_of(task, Domain::complex, task.size())}},
                   2 * static_cast<double>(task.size())};
}

}  // namespace

Solver widened_solver() {
  return {"widened", Algorithm::automatic, fit_widened, kBuildsAndCounts<WidenedKernel>,
          [](const Task& task) { return offered_if(!has_real_form(task.setting.algorithm)); }};
}

}  // namespace prismfft::detail
