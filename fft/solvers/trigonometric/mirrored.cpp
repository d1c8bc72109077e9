// Type 1, as the real Fourier transform of one whole period.
#include <numbers>

#include "fft/plan/kinds.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class MirroredKernel final : public LineKernel<T> {
 public:
  explicit MirroredKernel(const Blueprint<T>& blueprint)
      : LineKernel<T>(blueprint.task),
        sine_(is_sine(blueprint.task.axis().kind)),
        half_(blueprint.subtasks[0].task.size() / 2),
        edge_(blueprint.task.setting.orthogonal ? std::numbers::sqrt2 : 1),
        line_(this->adopt(blueprint.step(0))),
        period_(this->reserve(2 * half_ + 2)),
        bins_(this->output_for(period_, 2 * half_ + 2)) {}

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    T* period = period_.in(scratch);
    T* bins = bins_.in(scratch);
    sweep<T>(this->loops().extend[sine_],
             {.in = in, .out = period, .size = half_, .edge = static_cast<T>(edge_)}, half_ - 1,
             team);
    line_.run(Direction::forward, period, bins, this->for_steps(scratch), team);
    sweep<T>(this->loops().take_part[sine_],
             {bins, out, half_, nullptr, this->scale(direction, sine_ ? -1 : 1),
              this->scale(direction, 1 / edge_)},
             half_ - 1, team);
  }

 private:
  bool sine_;
  std::size_t half_;
  double edge_;
  const Kernel<T>& line_;
  Buffer<T> period_;
  Buffer<T> bins_;
};

std::optional<Breakdown> fit_mirrored(const Task& task, const Recipe& /*step*/) {
  if (task.is_array() || type_of(task.axis().kind) != 1) return std::nullopt;
  const std::size_t period = period_of(task.axis().kind, task.size());
  return Breakdown{2 * sweep_cycles(task, period, 0.8),
                   {{fourier_line_of(task, Domain::real, period)}},
                   static_cast<double>(period)};
}

}  // namespace

Solver mirrored_solver() {
  return {"mirrored", Algorithm::automatic, fit_mirrored, kBuilds<MirroredKernel>};
}

}  // namespace prismfft::detail
