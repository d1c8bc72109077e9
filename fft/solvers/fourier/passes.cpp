// A tile of complex lines, by radix passes alone. The numbers are the radices.
#include "fft/mixed_radix/cycles.hpp"
#include "fft/mixed_radix/lane_transform.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class PassesKernel final : public Composite<T> {
 public:
  PassesKernel(std::size_t lanes, const Numbers& radices)
      : Composite<T>(lanes),
        transform_(*pass_set_of<T>(lanes, Form::vector),
                   at_least(2, {radices.begin(), radices.end()}), 0, Padding::none) {
    this->count_table(transform_.table_bytes());
  }

  void run(Direction direction, const T* in, T* out, std::byte* /*scratch*/,
           Team* /*team*/) const override {
    transform_.gather(Source::blocks, direction, {in, as_step(2 * this->lanes()), 0, 1}, out);
    transform_.combine(out);
    transform_.complete(out);
  }

 private:
  LaneTransform<T> transform_;
};

template <typename T>
KernelPtr<T> build_passes(const Blueprint<T>& blueprint) {
  const Task& task = blueprint.task;
  return rescaled(KernelPtr<T>(new PassesKernel<T>(task.lanes, blueprint.recipe.numbers)), task,
                  {});
}

bool is_smooth_tile(const Task& task) {
  return task.lanes > 1 && task.axis().is_complex_fourier() && is_smooth(task.size());
}

std::optional<Breakdown> fit_passes(const Task& task, const Recipe& step) {
  if (!is_smooth_tile(task)) return std::nullopt;
  return in_precision_of(task, [&]<typename T>(T) -> std::optional<Breakdown> {
    const PassSet<T>& passes = *pass_set_of<T>(task.lanes, Form::vector);
    std::size_t rest = task.size();
    for (const std::size_t radix : step.numbers) {
      if (radix > kMaxRadix || passes.radix[radix].middle == nullptr || rest % radix != 0 ||
          (radix == 1 && step.numbers.size() > 1)) {
        return std::nullopt;
      }
      rest /= radix;
    }
    if (rest != 1) return std::nullopt;
    return Breakdown{
        lane_cycles(passes, std::vector<int>(step.numbers.begin(), step.numbers.end()))};
  });
}

std::vector<Numbers> offer_passes(const Task& task) {
  if (!is_smooth_tile(task)) return {};
  const std::vector<int> radices = in_precision_of(task, [&]<typename T>(T) {
    return at_least(1, lane_radices(*pass_set_of<T>(task.lanes, Form::vector), task.size()));
  });
  return {Numbers(radices.begin(), radices.end())};
}

}  // namespace

Solver passes_solver() {
  return {"passes",     Algorithm::mixed_radix,
          fit_passes,   {build_passes<float>, build_passes<double>, nullptr},
          offer_passes, true};
}

}  // namespace prismfft::detail
