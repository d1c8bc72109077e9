// A complex or Hartley line of prime size p. With its indices in the order of the powers of a
// generator, all but point 0 is a cyclic convolution of p - 1 points, and for Hartley's a real one.
// The number is the length of the convolution: p - 1, or padded to twice that.
#include <cmath>

#include "fft/plan/roots.hpp"
#include "fft/solvers/fourier/convolution.hpp"

namespace prismfft::detail {
namespace {

/// Products of two indices fit 64 bits.
constexpr std::size_t kLargestRaderPrime = std::size_t{1} << 32;

std::size_t power_modulo(std::size_t base, std::size_t exponent, std::size_t prime) {
  std::size_t power = 1;
  for (; exponent != 0; exponent /= 2, base = base * base % prime) {
    if (exponent % 2 == 1) power = power * base % prime;
  }
  return power;
}

std::size_t least_generator(std::size_t prime) {
  const std::vector<std::size_t> factors = prime_factors(prime - 1);
  for (std::size_t base = 2;; ++base) {
    const auto repeats = [&](std::size_t factor) {
      return power_modulo(base, (prime - 1) / factor, prime) == 1;
    };
    if (std::ranges::none_of(factors, repeats)) return base;
  }
}

template <typename T>
class RaderKernel final : public LineKernel<T> {
 public:
  explicit RaderKernel(const Blueprint<T>& blueprint)
      : LineKernel<T>(blueprint.task),
        parts_(blueprint.task.axis().is_complex_fourier() ? 2 : 1),
        cycle_(blueprint.task.size() - 1),
        length_(blueprint.recipe.numbers[0]),
        bins_(blueprint.subtasks[0].task.axis().bins()),
        line_(this->adopt(blueprint.step(0))),
        ordered_(this->reserve(2 * bins_)),
        spectrum_(this->output_for(ordered_, 2 * bins_)),
        // Half a cycle on, the powers are their negatives, which make the complex inverse.
        powers_(cycle_ + (parts_ == 2 ? cycle_ / 2 : 0)),
        logarithms_(cycle_),
        filter_(2 * bins_) {
    const std::size_t prime = cycle_ + 1;
    const std::size_t generator = least_generator(prime);
    for (std::size_t i = 0, power = 1; i < powers_.size(); ++i, power = power * generator % prime) {
      powers_[i] = static_cast<std::uint32_t>(power);
      if (i < cycle_) logarithms_[power - 1] = static_cast<std::uint32_t>(i == 0 ? 0 : cycle_ - i);
    }
    make_filter();
    this->count_table(bytes_of(powers_) + bytes_of(logarithms_) + bytes_of(filter_));
  }

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    const auto pick = parts_ == 2 ? this->loops().pick_points : this->loops().pick_reals;
    const std::size_t start = parts_ == 2 && direction == Direction::inverse ? cycle_ / 2 : 0;
    const Twiddle<T> scale = this->scale(direction);
    T* ordered = ordered_.in(scratch);
    T* spectrum = spectrum_.in(scratch);
    sweep<T>(pick, {.in = in, .out = ordered, .indices = powers_.data() + start}, cycle_, team);
    clear(ordered, parts_ * cycle_, parts_ * length_, this->lanes(), team);
    line_.run(Direction::forward, ordered, spectrum, this->for_steps(scratch), team);
    once(team, [&] { join_first_point(in, spectrum, out, T(scale)); });
    sweep<T>(this->loops().multiply[0], {.in = spectrum, .out = spectrum, .table = filter_.data()},
             bins_, team);
    line_.run(Direction::inverse, spectrum, ordered, this->for_steps(scratch), team);
    sweep<T>(pick,
             {.in = ordered,
              .out = out + parts_ * this->lanes(),
              .scale = scale,
              .indices = logarithms_.data()},
             cycle_, team);
  }

 private:
  void make_filter() {
    const UnitRoots roots(cycle_ + 1);
    const double share = 1 / static_cast<double>(length_);
    const auto put = [&](std::size_t place, std::complex<double> root) {
      const double first = parts_ == 2 ? root.real() : root.real() - root.imag();
      filter_[parts_ * place] = static_cast<Twiddle<T>>(first * share);
      if (parts_ == 2) filter_[2 * place + 1] = static_cast<Twiddle<T>>(root.imag() * share);
    };
    for (std::size_t lag = 0; lag < cycle_; ++lag) {
      const std::complex<double> root = roots[powers_[lag == 0 ? 0 : cycle_ - lag]];
      put(lag, root);
      if (lag > 0) put(length_ - cycle_ + lag, root);
    }
    // The roots of a whole cycle add up to -1. Padding has two cycles, less one root, and a spare
    // place, which gets that root and 1 to keep the sum.
    if (length_ > cycle_) put(cycle_, roots[1] + 1.0);
    transform_filter(filter_, line_, this->lanes());
    filter_[0] = 1;
    filter_[1] = 0;
    minus_share_ = T(static_cast<Twiddle<T>>(-share));
  }

  /// Bin 0 is the sum of the other points, and what is added to it reaches every output.
  void join_first_point(const T* in, T* spectrum, T* out, T scale) const {
    for (std::size_t i = 0; i < parts_ * this->lanes(); ++i) {
      const T first = in[i];
      out[i] = (first + spectrum[i]) * scale;
      spectrum[i] = first + spectrum[i] * minus_share_;
    }
  }

  std::size_t parts_;
  std::size_t cycle_;
  std::size_t length_;
  std::size_t bins_;
  const Kernel<T>& line_;
  Buffer<T> ordered_;
  Buffer<T> spectrum_;
  std::vector<std::uint32_t> powers_;
  std::vector<std::uint32_t> logarithms_;
  Table<T> filter_;
  T minus_share_{};
};

bool is_prime_line(const Task& task) {
  return (task.is_line_of(Kind::fourier, Domain::complex) ||
          task.is_line_of(Kind::hartley, Domain::real)) &&
         task.size() > kMaxUnrolledRadix && task.size() < kLargestRaderPrime &&
         largest_prime_factor(task.size()) == task.size();
}

std::optional<Breakdown> fit_rader(const Task& task, const Recipe& step) {
  const std::size_t cycle = task.size() - 1;
  const std::size_t length = step.numbers[0];
  if (!is_prime_line(task) || step.numbers.size() != 1 ||
      (length != cycle && !is_padded_length(length, 2 * cycle))) {
    return std::nullopt;
  }
  const Task line = convolution_line(task, task.axis().domain, length);
  const std::size_t scalars = spectrum_scalars(line.axis());
  // The permutations miss the cache more and more often.
  const auto bytes =
      static_cast<double>(signal_scalars(task.axis()) * task.lanes * task.scalar_bytes());
  const double pick = 1.9 + std::clamp(std::log2(bytes / (32 << 10)), 0.0, 8.0) * 0.5;
  return Breakdown{160 + 2 * pick * static_cast<double>(cycle) + sweep_cycles(task, scalars, 1.8),
                   {{line, 2}},
                   static_cast<double>(2 * scalars + cycle)};
}

std::vector<Numbers> offer_rader(const Task& task) {
  if (!is_prime_line(task)) return {};
  const std::size_t cycle = task.size() - 1;
  std::vector<Numbers> lengths = padded_lengths(2 * cycle);
  // One convolution inside another would add their errors.
  if (largest_prime_factor(cycle) <= kMaxRadix) lengths.push_back({cycle});
  return lengths;
}

}  // namespace

Solver rader_solver() {
  return {"rader", Algorithm::mixed_radix, fit_rader, kBuildsAndCounts<RaderKernel>, offer_rader,
          true};
}

}  // namespace prismfft::detail
