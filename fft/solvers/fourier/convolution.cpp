#include "fft/solvers/fourier/convolution.hpp"

#include <bit>

namespace prismfft::detail {

std::vector<std::size_t> prime_factors(std::size_t size) {
  std::vector<std::size_t> factors;
  for (std::size_t factor = 2; factor * factor <= size; factor += factor == 2 ? 1 : 2) {
    for (; size % factor == 0; size /= factor) factors.push_back(factor);
  }
  if (size > 1) factors.push_back(size);
  return factors;
}

std::size_t largest_prime_factor(std::size_t size) {
  return size == 1 ? 1 : prime_factors(size).back();
}

std::vector<Numbers> padded_lengths(std::size_t least) {
  std::vector<Numbers> lengths;
  for (const std::size_t odd : {1, 3, 5, 7, 9, 15, 25}) {
    const std::size_t twos = std::bit_ceil(tiles_in(least, odd));
    if (odd == 1 || (twos >= 16 && odd * twos < std::bit_ceil(least)))
      lengths.push_back({odd * twos});
  }
  return lengths;
}

bool is_padded_length(std::size_t length, std::size_t least) {
  return length >= least && length <= 4 * least &&
         largest_prime_factor(length) <= kMaxUnrolledRadix;
}

Task convolution_line(const Task& parent, Domain domain, std::size_t length) {
  Task line = line_of(parent, Kind::fourier, domain, length);
  line.setting.algorithm = Algorithm::mixed_radix;
  return line;
}

template <typename T>
void transform_filter(Table<T>& filter, const Kernel<T>& kernel, std::size_t lanes) {
  AlignedVector<std::byte> scratch(kernel.scratch_bytes(1));
  if constexpr (std::is_floating_point_v<T>) {
    if (lanes == 1) {
      return kernel.run(Direction::forward, filter.data(), filter.data(), scratch.data(), nullptr);
    }
  }
  AlignedVector<T> in(filter.size() * lanes);
  AlignedVector<T> out(in.size());
  for (std::size_t i = 0; i < filter.size(); ++i) in[i * lanes] = T(filter[i]);
  kernel.run(Direction::forward, in.data(), out.data(), scratch.data(), nullptr);
  for (std::size_t i = 0; i < filter.size(); ++i) {
    if constexpr (std::is_floating_point_v<T>) {
      filter[i] = out[i * lanes];
    } else {
      filter[i] = out[i].value();
    }
  }
}

template void transform_filter(Table<float>&, const Kernel<float>&, std::size_t);
template void transform_filter(Table<double>&, const Kernel<double>&, std::size_t);
template void transform_filter(Table<Counted>&, const Kernel<Counted>&, std::size_t);

}  // namespace prismfft::detail
