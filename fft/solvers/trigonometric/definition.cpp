#include "fft/solvers/trigonometric/definition.hpp"

#include <cmath>
#include <numbers>

#include "fft/plan/kinds.hpp"

namespace prismfft::detail {

Definition::Definition(const Axis& axis, bool orthogonal, Direction direction)
    : kind_(axis.kind),
      size_(axis.size),
      type_(type_of(kind_)),
      inverse_(direction == Direction::inverse),
      edge_(orthogonal ? std::numbers::sqrt2 : 1),
      turn_(type_ == 0 ? size_ : 4 * period_of(kind_, size_)),
      roots_(turn_) {
  if (inverse_ && (type_ == 2 || type_ == 3)) type_ = 5 - type_;
}

double Definition::weight(std::size_t k, std::size_t n) const {
  if (kind_ == Kind::hartley) return root(k * n).real() - root(k * n).imag();
  if (kind_ != Kind::fourier) return trigonometric(k, n);
  if (!inverse_) return k % 2 == 0 ? root(k / 2 * n).real() : root(k / 2 * n).imag();
  const double both_halves = n < 2 || n / 2 * 2 == size_ ? 1 : 2;
  return both_halves * (n % 2 == 0 ? root(n / 2 * k).real() : root(n / 2 * k).imag());
}

// Exact on the axes, so that what should be zero is.
std::complex<double> Definition::root(std::size_t index) const {
  const std::complex<double> value = roots_[index % turn_];
  if (4 * index % turn_ != 0) return value;
  return {std::round(value.real()), std::round(value.imag())};
}

double Definition::trigonometric(std::size_t k, std::size_t n) const {
  // Twice each index, as a distance from the point of symmetry.
  const std::size_t whole = is_sine(kind_) ? 2 : 0;
  const std::size_t from = 2 * n + (type_ == 2 || type_ == 4 ? 1 : whole);
  const std::size_t to = 2 * k + (type_ >= 3 ? 1 : whole);
  const auto is_edge = [&](std::size_t twice) { return twice % (turn_ / 4) == 0; };
  const double value = is_sine(kind_) ? -root(from * to).imag() : root(from * to).real();
  return value * (is_edge(from) ? edge_ : 2) / (is_edge(to) ? edge_ : 1);
}

}  // namespace prismfft::detail
