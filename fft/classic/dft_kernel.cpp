#include "fft/classic/dft_kernel.hpp"

#include <algorithm>
#include <array>

#include "fft/plan/aligned.hpp"
#include "fft/plan/roots.hpp"

namespace prismfft::detail {

template <typename T>
DftKernel<T>::DftKernel(std::size_t size, Domain domain, Form form, double inverse_scale)
    // Each lane costs a scalar step at the end of a sum, which must not outweigh the sum.
    : set_(widest_classic_set<T>(form, size / 4)),
      size_(size),
      plane_(padded_bytes<T>(size) / sizeof(T)),
      real_(domain == Domain::real),
      inverse_scale_(static_cast<T>(inverse_scale)),
      roots_(2 * size) {
  const UnitRoots roots(size);
  for (std::size_t k = 0; k < size; ++k) {
    roots_[2 * k] = static_cast<T>(roots[k].real());
    roots_[2 * k + 1] = static_cast<T>(roots[k].imag());
  }
}

// The inverse of a real spectrum goes by way of re - im, its Hartley coefficients, which are real
// again and give two samples for each sum.
template <typename T>
void DftKernel<T>::stage(Direction direction, const T* in, T* terms) const {
  const bool inverse = direction == Direction::inverse;
  std::fill_n(terms, term_count(), T{0});
  if (!real_) {
    for (std::size_t j = 0; j < size_; ++j) {
      terms[j] = in[2 * j + (inverse ? 1 : 0)];
      terms[plane_ + j] = in[2 * j + (inverse ? 0 : 1)];
    }
  } else if (!inverse) {
    std::copy_n(in, size_, terms);
  } else {
    terms[0] = in[0];
    for (std::size_t k = 1; 2 * k < size_; ++k) {
      terms[k] = in[2 * k] - in[2 * k + 1];
      terms[size_ - k] = in[2 * k] + in[2 * k + 1];
    }
    if (size_ % 2 == 0) terms[size_ / 2] = in[size_];
  }
}

template <typename T>
void DftKernel<T>::sum(const T* terms, std::size_t k, T* result) const {
  (real_ ? set_.real_sum : set_.complex_sum)(terms, terms + plane_, roots_.data(), size_, k,
                                             result);
}

template <typename T>
void DftKernel<T>::emit(Direction direction, std::size_t k, const T* result, T* out) const {
  if (direction == Direction::forward) {
    std::copy_n(result, 2, out + 2 * k);
  } else if (!real_) {
    out[2 * k] = result[1] * inverse_scale_;
    out[2 * k + 1] = result[0] * inverse_scale_;
  } else {
    if (k > 0) out[size_ - k] = (result[0] + result[1]) * inverse_scale_;
    out[k] = (result[0] - result[1]) * inverse_scale_;
  }
}

template <typename T>
void DftKernel<T>::run(Direction direction, const T* in, T* out, std::byte* scratch,
                       Team* team) const {
  T* terms = reinterpret_cast<T*>(scratch);
  share(team, 1, [&](std::size_t begin, std::size_t end, int) {
    if (begin < end) stage(direction, in, terms);
  });
  share(team, sums(), [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t k = begin; k < end; ++k) {
      T result[2];
      sum(terms, k, result);
      emit(direction, k, result, out);
    }
  });
}

template class DftKernel<float>;
template class DftKernel<double>;

// No root is treated as trivial, so all sums cost the same, and running one counts them all.
OperationCount count_dft(std::size_t size, Domain domain) {
  const std::vector<Counted> values(size);
  const std::array<double, 2> only_root_of_bin_0{1, 0};
  Counted result[2];
  const OperationCount one = Counted::tally([&] {
    counting_direct_sum(domain)(values.data(), values.data(), only_root_of_bin_0.data(), size, 0,
                                result);
  });
  const std::size_t sums = domain == Domain::real ? size / 2 + 1 : size;
  return {one.multiplications * sums, one.additions * sums};
}

}  // namespace prismfft::detail
