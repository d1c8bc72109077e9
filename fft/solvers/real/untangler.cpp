#include "fft/solvers/real/untangler.hpp"

#include "fft/plan/roots.hpp"

namespace prismfft::detail {
namespace {

/// From here a whole table would cost more to fetch than its twiddles do to compute.
constexpr std::size_t kLeastCompactPairs = 1 << 19;

}  // namespace

template <typename T>
Untangler<T>::Untangler(std::size_t pairs, Form form, std::size_t lanes, double scale)
    : pairs_(pairs), half_(static_cast<Twiddle<T>>(scale / 2)) {
  const Pointwise<T>& loops = pointwise_loops<T>(lanes, form);
  const bool compact = pairs >= kLeastCompactPairs && form == Form::vector;
  loops_ = compact ? loops.untangle_compactly : loops.untangle;
  const std::size_t steps = compact ? kSweepRun : 0;
  const std::size_t count = compact
                                ? tiles_in(pairs / 2, kSweepRun)
                                : std::min(pairs / 2, last_tabled_untangling(pairs) + kMostLanes);
  const UnitRoots roots(2 * pairs);
  const std::complex<double> factor(0, -scale / 2);
  twiddles_.resize(2 * (steps + count));
  for (std::size_t i = 0; i < steps + count; ++i) {
    const std::complex<double> twiddle =
        i < steps ? std::conj(roots.minus_one(i))
                  : factor * roots[pairs / 2 - (i - steps) * (compact ? kSweepRun : 1)];
    twiddles_[2 * i] = static_cast<Twiddle<T>>(twiddle.real());
    twiddles_[2 * i + 1] = static_cast<Twiddle<T>>(twiddle.imag());
  }
}

template class Untangler<float>;
template class Untangler<double>;
template class Untangler<Counted>;

}  // namespace prismfft::detail
