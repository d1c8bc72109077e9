#include "fft/solvers/real/untangler.hpp"

#include "fft/plan/roots.hpp"

namespace prismfft::detail {

template <typename T>
Untangler<T>::Untangler(std::size_t pairs, Form form, std::size_t lanes, double scale)
    : loops_(pointwise_loops<T>(lanes, form).untangle),
      pairs_(pairs),
      half_(static_cast<Twiddle<T>>(scale / 2)),
      twiddles_(2 * std::min(pairs / 2, last_tabled_untangling(pairs) + kMostLanes)) {
  const UnitRoots roots(2 * pairs);
  for (std::size_t i = 0; 2 * i < twiddles_.size(); ++i) {
    const std::complex<double> root = roots[pairs / 2 - i];
    twiddles_[2 * i] = static_cast<Twiddle<T>>(root.imag() * scale / 2);
    twiddles_[2 * i + 1] = static_cast<Twiddle<T>>(-root.real() * scale / 2);
  }
}

template class Untangler<float>;
template class Untangler<double>;
template class Untangler<Counted>;

}  // namespace prismfft::detail
