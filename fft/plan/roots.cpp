#include "fft/plan/roots.hpp"

#include <bit>
#include <cmath>
#include <numbers>
#include <utility>

namespace prismfft::detail {
namespace {

/// exp(-2 pi i k / n), exact at the multiples of an eighth of a turn.
std::complex<long double> unit_root(std::size_t k, std::size_t n) {
  // The angle is folded into the first octant in integers, so that no accuracy is lost to it.
  std::size_t eighths = 8 * (k % n);
  const bool below_axis = eighths > 4 * n;
  if (below_axis) eighths = 8 * n - eighths;
  const bool left_half = eighths > 2 * n;
  if (left_half) eighths = 4 * n - eighths;
  const bool steep = eighths > n;
  if (steep) eighths = 2 * n - eighths;

  const long double angle = std::numbers::pi_v<long double> / 4 *
                            static_cast<long double>(eighths) / static_cast<long double>(n);
  long double cosine = std::cos(angle);
  long double sine = eighths == n ? cosine : std::sin(angle);
  if (steep) std::swap(cosine, sine);
  return {left_half ? -cosine : cosine, below_axis ? sine : -sine};
}

}  // namespace

UnitRoots::UnitRoots(std::size_t n) {
  const auto bits = static_cast<unsigned>(std::bit_width(n));
  fine_bits_ = bits <= 6 ? 0 : std::min(bits / 2, bits - 6);
  const std::size_t stride = std::size_t{1} << fine_bits_;
  fine_.reserve(stride);
  for (std::size_t k = 0; k < stride; ++k) fine_.emplace_back(unit_root(k, n) - 1.0L);
  coarse_.reserve(n / stride + 1);
  for (std::size_t k = 0; k < n; k += stride) {
    const std::complex<long double> root = unit_root(k, n);
    const std::complex<double> high(root);
    coarse_.push_back({high, std::complex<double>(root - std::complex<long double>(high))});
  }
}

}  // namespace prismfft::detail
