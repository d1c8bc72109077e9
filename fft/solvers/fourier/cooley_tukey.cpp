// A complex line of R x C points: transforms of R down the columns, twiddles, and transforms of C
// along the rows. Each side has a plan of its own, so a large prime factor costs only its share.
// The number is R.
#include "fft/plan/roots.hpp"
#include "fft/solvers/fourier/convolution.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class CooleyTukeyKernel final : public LineKernel<T> {
 public:
  explicit CooleyTukeyKernel(const Blueprint<T>& blueprint)
      : LineKernel<T>(blueprint.task),
        size_(blueprint.task.size()),
        down_(this->adopt(blueprint.step(0))),
        across_(this->adopt(blueprint.step(1))),
        matrix_(this->reserve(2 * size_)) {
    const std::size_t columns = size_ / blueprint.recipe.numbers[0];
    const UnitRoots roots(size_);
    twiddles_ =
        this->tabulate(size_, [&](std::size_t i) { return roots[i / columns * (i % columns)]; });
  }

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    T* matrix = matrix_.in(scratch);
    down_.run(direction, in, matrix, this->for_steps(scratch), team);
    sweep<T>(
        this->loops().multiply[index_of(direction)],
        {.in = matrix, .out = matrix, .table = twiddles_.data(), .scale = this->scale(direction)},
        size_, team);
    across_.run(direction, matrix, out, this->for_steps(scratch), team);
  }

 private:
  std::size_t size_;
  const Kernel<T>& down_;
  const Kernel<T>& across_;
  Buffer<T> matrix_;
  Table<T> twiddles_;
};

std::optional<Breakdown> fit_cooley_tukey(const Task& task, const Recipe& step) {
  const std::size_t size = task.size();
  const std::size_t rows = step.numbers[0];
  if (task.lanes != 1 || !task.axis().is_complex_fourier() || step.numbers.size() != 1 ||
      rows == 1 || rows == size || size % rows != 0) {
    return std::nullopt;
  }
  const std::size_t columns = size / rows;
  const auto row = static_cast<std::ptrdiff_t>(2 * columns);
  const auto column = static_cast<std::ptrdiff_t>(2 * rows);
  const Task down{.setting = task.setting,
                  .axes = {{.size = rows, .in = row, .out = row}},
                  .loops = {{columns, 2, 2}}};
  const Task across{.setting = task.setting,
                    .axes = {{.size = columns, .in = 2, .out = column}},
                    .loops = {{rows, row, 2}}};
  return Breakdown{
      200 + sweep_cycles(task, 2 * size, 4), {{down}, {across}}, 4 * static_cast<double>(size)};
}

/// The largest prime factor on either side, where it is past those that fill vectors well.
std::vector<Numbers> offer_cooley_tukey(const Task& task) {
  if (task.lanes != 1 || !task.axis().is_complex_fourier()) return {};
  const std::size_t prime = largest_prime_factor(task.size());
  const std::size_t rest = task.size() / prime;
  if (prime <= kMaxUnrolledRadix || (prime <= kMaxRadix && rest > kMaxUnrolledRadix)) return {};
  return {{rest}, {prime}};
}

}  // namespace

Solver cooley_tukey_solver() {
  return {"cooley-tukey",     Algorithm::mixed_radix,
          fit_cooley_tukey,   kBuildsAndCounts<CooleyTukeyKernel>,
          offer_cooley_tukey, true};
}

}  // namespace prismfft::detail
