// A complex line of any size. With the chirp c[k] = exp(-i pi k^2 / N), X = c * (the convolution of
// c * x with conj c). The number is the length of the convolution.
#include "fft/mixed_radix/schedule.hpp"
#include "fft/plan/roots.hpp"
#include "fft/solvers/fourier/convolution.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class BluesteinKernel final : public LineKernel<T> {
 public:
  explicit BluesteinKernel(const Blueprint<T>& blueprint)
      : LineKernel<T>(blueprint.task),
        size_(blueprint.task.size()),
        length_(blueprint.recipe.numbers[0]),
        line_(this->adopt(blueprint.step(0))),
        padded_(this->reserve(2 * length_)),
        spectrum_(this->output_for(padded_, 2 * length_)),
        filter_(2 * length_) {
    const UnitRoots roots(2 * size_);
    std::size_t square = 0;  // k^2 mod 2N, kept in integers so that large k lose nothing
    chirp_ = this->tabulate(size_, [&](std::size_t k) {
      const std::complex<double> root = roots[square];
      for (const std::size_t place : {k, k == 0 ? 0 : length_ - k}) {
        filter_[2 * place] = static_cast<Twiddle<T>>(root.real() / static_cast<double>(length_));
        filter_[2 * place + 1] =
            static_cast<Twiddle<T>>(-root.imag() / static_cast<double>(length_));
      }
      square += 2 * k + 1;
      if (square >= 2 * size_) square -= 2 * size_;
      return root;
    });
    transform_filter(filter_, line_, this->lanes());
    this->count_table(bytes_of(filter_));
  }

  // The filter is even, so the inverse takes the conjugate of its spectrum too.
  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    const auto multiply = this->loops().multiply[index_of(direction)];
    T* padded = padded_.in(scratch);
    T* spectrum = spectrum_.in(scratch);
    sweep<T>(multiply, {.in = in, .out = padded, .table = chirp_.data()}, size_, team);
    clear(padded, 2 * size_, 2 * length_, this->lanes(), team);
    line_.run(Direction::forward, padded, spectrum, this->for_steps(scratch), team);
    sweep<T>(multiply, {.in = spectrum, .out = spectrum, .table = filter_.data()}, length_, team);
    line_.run(Direction::inverse, spectrum, padded, this->for_steps(scratch), team);
    sweep<T>(multiply,
             {.in = padded, .out = out, .table = chirp_.data(), .scale = this->scale(direction)},
             size_, team);
  }

 private:
  std::size_t size_;
  std::size_t length_;
  const Kernel<T>& line_;
  Buffer<T> padded_;
  Buffer<T> spectrum_;
  Table<T> filter_;
  Table<T> chirp_;
};

/// The chirp is even, so its two ends may share a point.
std::size_t least_chirp_length(const Task& task) {
  return std::max<std::size_t>(2 * task.size() - 2, 1);
}

std::optional<Breakdown> fit_bluestein(const Task& task, const Recipe& step) {
  const std::size_t length = step.numbers[0];
  if (!task.is_line_of(Kind::fourier, Domain::complex) || step.numbers.size() != 1 ||
      task.setting.algorithm == Algorithm::mixed_radix ||
      !is_padded_length(length, least_chirp_length(task))) {
    return std::nullopt;
  }
  return Breakdown{
      2 * sweep_cycles(task, 2 * task.size(), 1.5) + sweep_cycles(task, 2 * length, 1.8),
      {{convolution_line(task, Domain::complex, length), 2}},
      static_cast<double>(2 * task.size() + 4 * length)};
}

std::vector<Numbers> offer_bluestein(const Task& task) {
  if (!task.is_line_of(Kind::fourier, Domain::complex)) return {};
  if (task.setting.algorithm == Algorithm::automatic && is_smooth(task.size())) return {};
  return padded_lengths(least_chirp_length(task));
}

}  // namespace

Solver bluestein_solver() {
  return {"bluestein",     Algorithm::bluestein,
          fit_bluestein,   kBuildsAndCounts<BluesteinKernel>,
          offer_bluestein, true};
}

}  // namespace prismfft::detail
