// Types 2 and 3, which are each other's inverse, by Makhoul's method: the even samples and then the
// odd ones backwards have a real Fourier transform that needs only a twiddle.
#include <numbers>

#include "fft/plan/kinds.hpp"
#include "fft/plan/roots.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class UnzippedKernel final : public LineKernel<T> {
 public:
  explicit UnzippedKernel(const Blueprint<T>& blueprint)
      : LineKernel<T>(blueprint.task),
        sine_(is_sine(blueprint.task.axis().kind)),
        type_2_(type_of(blueprint.task.axis().kind) == 2 ? Direction::forward : Direction::inverse),
        size_(blueprint.task.size()),
        edge_(blueprint.task.setting.orthogonal ? std::numbers::sqrt2 : 1),
        line_(this->adopt(blueprint.step(0))),
        samples_(this->reserve(size_ + 2)),
        bins_(this->output_for(samples_, size_ + 2)) {
    const UnitRoots roots(4 * size_);
    twiddles_ = this->tabulate(size_ / 2, [&](std::size_t i) { return roots[i + 1]; });
  }

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    const Pointwise<T>& loops = this->loops();
    T* samples = samples_.in(scratch);
    T* bins = bins_.in(scratch);
    if (direction == type_2_) {
      sweep<T>(loops.unzip[sine_], {in, samples, size_}, size_ / 2, team);
      line_.run(Direction::forward, samples, bins, this->for_steps(scratch), team);
      sweep<T>(loops.bins_to_cosines[sine_],
               {bins, out, size_, twiddles_.data(), this->scale(direction, 2),
                this->scale(direction, 2 / edge_)},
               size_ / 2, team);
    } else {
      sweep<T>(loops.cosines_to_bins[sine_],
               {in, bins, size_, twiddles_.data(), this->scale(direction),
                this->scale(direction, edge_)},
               size_ / 2, team);
      line_.run(Direction::inverse, bins, samples, this->for_steps(scratch), team);
      sweep<T>(loops.zip[sine_], {samples, out, size_}, size_ / 2, team);
    }
  }

 private:
  bool sine_;
  Direction type_2_;
  std::size_t size_;
  double edge_;
  const Kernel<T>& line_;
  Buffer<T> samples_;
  Buffer<T> bins_;
  Table<T> twiddles_;
};

std::optional<Breakdown> fit_unzipped(const Task& task, const Recipe& /*step*/) {
  const int type = type_of(task.axis().kind);
  if (task.is_array() || (type != 2 && type != 3)) return std::nullopt;
  return Breakdown{2 * sweep_cycles(task, task.size(), 1.3),
                   {{fourier_line_of(task, Domain::real, task.size())}},
                   2 * static_cast<double>(task.size())};
}

}  // namespace

Solver unzipped_solver() {
  return {"unzipped", Algorithm::automatic, fit_unzipped, kBuilds<UnzippedKernel>};
}

}  // namespace prismfft::detail
