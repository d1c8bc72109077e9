// A Hartley line from the Fourier transform of the same reals.
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class ByFourierKernel final : public LineKernel<T> {
 public:
  explicit ByFourierKernel(const Blueprint<T>& blueprint)
      : LineKernel<T>(blueprint.task),
        size_(blueprint.task.size()),
        line_(this->adopt(blueprint.step(0))),
        bins_(this->reserve(size_ + 2)) {}

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    T* bins = bins_.in(scratch);
    line_.run(Direction::forward, in, bins, this->for_steps(scratch), team);
    sweep<T>(this->loops().bins_to_hartley, {bins, out, size_, nullptr, this->scale(direction)},
             size_ / 2, team);
  }

 private:
  std::size_t size_;
  const Kernel<T>& line_;
  Buffer<T> bins_;
};

std::optional<Breakdown> fit_by_fourier(const Task& task, const Recipe& /*step*/) {
  if (!task.is_line_of(Kind::hartley, Domain::real) || task.converted) return std::nullopt;
  Task fourier = fourier_line_of(task, Domain::real, task.size());
  fourier.converted = true;
  return Breakdown{
      sweep_cycles(task, task.size(), 1.2), {{fourier}}, static_cast<double>(task.size())};
}

}  // namespace

Solver by_fourier_solver() {
  return {"by-fourier", Algorithm::automatic, fit_by_fourier, kBuilds<ByFourierKernel>};
}

}  // namespace prismfft::detail
