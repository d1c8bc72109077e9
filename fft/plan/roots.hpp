// Roots of unity, accurate to the last bit of a double and cheap enough for instant plans.
#pragma once

#include <complex>
#include <cstddef>
#include <vector>

namespace prismfft::detail {

/// All n-th roots from two tables of about sqrt(n) entries, for filling twiddle tables.
class UnitRoots {
 public:
  explicit UnitRoots(std::size_t n);

  /// exp(-2 pi i k / n) for k < n.
  std::complex<double> operator[](std::size_t k) const { return minus(k, 0); }
  /// The same less one, without cancellation.
  std::complex<double> minus_one(std::size_t k) const { return minus(k, 1); }

 private:
  std::complex<double> minus(std::size_t k, double offset) const {
    const Coarse& coarse = coarse_[k >> fine_bits_];
    const std::complex<double> step = fine_[k & ((std::size_t{1} << fine_bits_) - 1)];
    // coarse * (1 + step): the step is small, so the only large rounding is the last addition.
    const double re = coarse.high.real() * step.real() - coarse.high.imag() * step.imag();
    const double im = coarse.high.real() * step.imag() + coarse.high.imag() * step.real();
    return {(coarse.high.real() - offset) + (coarse.low.real() + re),
            coarse.high.imag() + (coarse.low.imag() + im)};
  }

  struct Coarse {
    std::complex<double> high;
    std::complex<double> low;
  };

  unsigned fine_bits_;
  std::vector<Coarse> coarse_;
  std::vector<std::complex<double>> fine_;  // each root minus one
};

}  // namespace prismfft::detail
