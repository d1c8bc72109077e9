#include "harness/measure/reference.hpp"

#include <algorithm>
#include <bit>
#include <numbers>
#include <span>

namespace prismfft::harness {
namespace {

/// The first `count` n-th roots, each the product of two that were worked out directly.
std::vector<Wide> reference_roots(std::size_t count, std::size_t n) {
  constexpr std::size_t kDirect = 1024;
  std::vector<Wide> roots(count);
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t fine = k % kDirect;
    roots[k] =
        k < kDirect || fine == 0 ? reference_root(k, 1, n) : times(roots[k - fine], roots[fine]);
  }
  return roots;
}

/// A forward transform of one length: radix 2, inside a chirp convolution for other lengths.
class ReferenceLine {
 public:
  explicit ReferenceLine(std::size_t size)
      : work_(std::has_single_bit(size) ? size : std::bit_ceil(2 * size - 1)) {
    roots_.push_back(reference_roots(work_.size() / 2, work_.size()));
    while (roots_.back().size() > 1) {
      std::vector<Wide> halved(roots_.back().size() / 2);
      for (std::size_t k = 0; k < halved.size(); ++k) halved[k] = roots_.back()[2 * k];
      roots_.push_back(std::move(halved));
    }
    if (work_.size() == size) return;
    const std::vector<Wide> half_steps = reference_roots(2 * size, 2 * size);
    filter_.resize(work_.size());
    for (std::size_t k = 0; k < size; ++k) {
      chirp_.push_back(half_steps[k * k % (2 * size)]);
      filter_[k] = filter_[(work_.size() - k) % work_.size()] =
          std::conj(chirp_[k]) / static_cast<long double>(work_.size());
    }
    to_reversed_order(filter_);
  }

  void transform(Wide* line, std::size_t stride) {
    if (chirp_.empty()) {
      for (std::size_t k = 0, reversed = 0; k < work_.size(); ++k) {
        work_[reversed] = line[k * stride];
        std::size_t bit = work_.size() / 2;
        for (; (reversed & bit) != 0; bit /= 2) reversed ^= bit;
        reversed |= bit;
      }
      from_reversed_order(work_);
      for (std::size_t k = 0; k < work_.size(); ++k) line[k * stride] = work_[k];
      return;
    }
    std::ranges::fill(work_, Wide{});
    for (std::size_t k = 0; k < chirp_.size(); ++k) work_[k] = times(line[k * stride], chirp_[k]);
    to_reversed_order(work_);
    for (std::size_t k = 0; k < work_.size(); ++k)
      work_[k] = std::conj(times(work_[k], filter_[k]));
    from_reversed_order(work_);
    for (std::size_t k = 0; k < chirp_.size(); ++k) {
      line[k * stride] = times(std::conj(work_[k]), chirp_[k]);
    }
  }

 private:
  void to_reversed_order(std::span<Wide> values, std::size_t depth = 0) const {
    const std::size_t half = values.size() / 2;
    for (std::size_t k = 0; k < half; ++k) {
      const Wide difference = values[k] - values[half + k];
      values[k] += values[half + k];
      values[half + k] = times(difference, roots_[depth][k]);
    }
    if (half < 2) return;
    to_reversed_order(values.first(half), depth + 1);
    to_reversed_order(values.last(half), depth + 1);
  }

  void from_reversed_order(std::span<Wide> values, std::size_t depth = 0) const {
    const std::size_t half = values.size() / 2;
    if (half >= 2) {
      from_reversed_order(values.first(half), depth + 1);
      from_reversed_order(values.last(half), depth + 1);
    }
    for (std::size_t k = 0; k < half; ++k) {
      const Wide turned = times(values[half + k], roots_[depth][k]);
      values[half + k] = values[k] - turned;
      values[k] += turned;
    }
  }

  std::vector<Wide> work_;
  std::vector<std::vector<Wide>> roots_;  // for each depth of the recursion
  std::vector<Wide> chirp_;
  std::vector<Wide> filter_;
};

/// The input on the full grid, conjugated for an inverse so that a forward transform serves.
std::vector<Wide> reference_input(const Signal& signal) {
  const std::size_t columns = signal.points().extents[2];
  const std::size_t stored = signal.input().extents[2];
  std::vector<Wide> values(signal.points().count());
  for (std::size_t row = 0; row < values.size() / columns; ++row) {
    for (std::size_t column = 0; column < columns; ++column) {
      const Wide value =
          column < stored
              ? signal.at(row * stored + column)
              : std::conj(signal.at(signal.mirror_row(row) * stored + columns - column));
      values[row * columns + column] = signal.inverse() ? std::conj(value) : value;
    }
  }
  return values;
}

}  // namespace

Wide reference_root(std::size_t a, std::size_t b, std::size_t n) {
  const auto step = static_cast<std::size_t>(static_cast<__uint128_t>(a) * b % n);
  return std::polar(1.0L, -2 * std::numbers::pi_v<long double> * step / n);
}

double reference_bytes(const Signal& signal) {
  std::size_t line_values = 0;
  for (const std::size_t size : signal.points().extents) {
    const std::size_t convolved = 3 * std::bit_ceil(2 * size - 1) + 5 * size;
    line_values = std::max(line_values, std::has_single_bit(size) ? 2 * size : convolved);
  }
  return static_cast<double>(signal.points().count() + line_values) * sizeof(Wide);
}

std::vector<Wide> reference_transform(const Signal& signal) {
  const Grid& grid = signal.points();
  std::vector<Wide> values = reference_input(signal);
  std::size_t stride = grid.per_transform();
  for (const std::size_t size : grid.extents) {
    stride /= size;
    if (size == 1) continue;
    ReferenceLine line(size);
    for (std::size_t start = 0; start < values.size(); start += size * stride) {
      for (std::size_t i = 0; i < stride; ++i) line.transform(&values[start + i], stride);
    }
  }
  if (signal.inverse()) {
    for (Wide& value : values)
      value = std::conj(value) / static_cast<long double>(grid.per_transform());
    return values;
  }
  const std::size_t kept = signal.bins().extents[2];
  for (std::size_t i = 0; i < signal.bins().count(); ++i) {
    values[i] = values[i / kept * grid.extents[2] + i % kept];
  }
  values.resize(signal.bins().count());
  return values;
}

}  // namespace prismfft::harness
