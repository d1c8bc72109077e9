#include "fft/solvers/composite.hpp"

#include <utility>

namespace prismfft::detail {
namespace {

template <typename T>
class RescaledKernel final : public LineKernel<T> {
 public:
  RescaledKernel(KernelPtr<T> kernel, const Task& task)
      : LineKernel<T>(task),
        line_(this->adopt(std::move(kernel))),
        scalars_{spectrum_scalars(task.axis()), signal_scalars(task.axis())} {}

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    line_.run(direction, in, out, scratch, team);
    if (this->scale(direction) == 1) return;
    sweep<T>(this->loops().scale, {.in = out, .out = out, .scale = this->scale(direction)},
             scalars_[index_of(direction)], team);
  }

 private:
  const Kernel<T>& line_;
  std::array<std::size_t, 2> scalars_;
};

}  // namespace

template <typename T>
KernelPtr<T> rescaled(KernelPtr<T> kernel, const Task& task, Scales own) {
  if (own == task.scales) return kernel;
  Task rest = task;
  rest.scales = {task.scales.forward / own.forward, task.scales.inverse / own.inverse};
  return KernelPtr<T>(new RescaledKernel<T>(std::move(kernel), rest));
}

double sweep_cycles(const Task& task, std::size_t scalars, double per_vector) {
  constexpr double kCall = 15;
  if (task.lanes > 1) return kCall + per_vector * static_cast<double>(scalars);
  const std::size_t lanes = in_precision_of(
      task, [&]<typename T>(T) { return pass_sets<T>(task.setting.form).front()->lanes; });
  // Along a line there are shuffles too, and a tail.
  return 2 * kCall + 1.5 * per_vector * static_cast<double>(scalars) / static_cast<double>(lanes);
}

std::size_t spectrum_scalars(const Axis& axis) {
  return axis.kind == Kind::fourier ? 2 * axis.bins() : axis.size;
}

std::size_t signal_scalars(const Axis& axis) {
  return axis.is_complex_fourier() ? 2 * axis.size : axis.size;
}

template KernelPtr<float> rescaled(KernelPtr<float>, const Task&, Scales);
template KernelPtr<double> rescaled(KernelPtr<double>, const Task&, Scales);
template KernelPtr<Counted> rescaled(KernelPtr<Counted>, const Task&, Scales);

}  // namespace prismfft::detail
