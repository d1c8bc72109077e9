// An odd number of reals by way of their Hartley transform, which is real and its own inverse.
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class ByHartleyKernel final : public LineKernel<T> {
 public:
  explicit ByHartleyKernel(const Blueprint<T>& blueprint)
      : LineKernel<T>(blueprint.task),
        size_(blueprint.task.size()),
        line_(this->adopt(blueprint.step(0))),
        hartley_(this->reserve(size_)) {}

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    T* hartley = hartley_.in(scratch);
    if (direction == Direction::forward) {
      line_.run(direction, in, hartley, this->for_steps(scratch), team);
      sweep<T>(this->loops().hartley_to_bins,
               {hartley, out, size_, nullptr, this->scale(direction)}, size_ / 2, team);
    } else {
      sweep<T>(this->loops().bins_to_hartley, {in, hartley, size_, nullptr, this->scale(direction)},
               size_ / 2, team);
      line_.run(direction, hartley, out, this->for_steps(scratch), team);
    }
  }

 private:
  std::size_t size_;
  const Kernel<T>& line_;
  Buffer<T> hartley_;
};

std::optional<Breakdown> fit_by_hartley(const Task& task, const Recipe& /*step*/) {
  if (!task.is_line_of(Kind::fourier, Domain::real) || task.size() % 2 == 0 || task.converted) {
    return std::nullopt;
  }
  Task hartley = line_of(task, Kind::hartley, Domain::real, task.size());
  hartley.converted = true;
  return Breakdown{
      sweep_cycles(task, task.size(), 1.2), {{hartley}}, static_cast<double>(task.size())};
}

}  // namespace

Solver by_hartley_solver() {
  return {"by-hartley", Algorithm::mixed_radix, fit_by_hartley, kBuildsAndCounts<ByHartleyKernel>};
}

}  // namespace prismfft::detail
