#include "harness/measure/reference.hpp"

#include <algorithm>
#include <bit>
#include <span>

#include "harness/measure/definition.hpp"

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

/// A real-to-real line, as a part of a Fourier transform of one period.
class ReferenceRealLine {
 public:
  ReferenceRealLine(const Definition& definition, std::size_t size)
      : definition_(definition), fourier_(definition.period()), work_(definition.period()) {
    const Wide origin = std::conj(definition.phase(0, 0));
    for (std::size_t k = 0; k < size; ++k) {
      before_.push_back(definition.phase(k, 0) * definition.weight(k));
      after_.push_back(times(definition.phase(0, k), origin));
    }
  }

  /// The real parts are one line, and the imaginary parts another.
  void transform(Wide* line, std::size_t stride) {
    auto* parts = reinterpret_cast<long double*>(line);
    for (long double* part : {parts, parts + 1}) {
      std::ranges::fill(work_, Wide{});
      for (std::size_t k = 0; k < before_.size(); ++k) work_[k] = before_[k] * part[2 * k * stride];
      if (std::ranges::count(work_, Wide{}) == std::ssize(work_)) continue;
      fourier_.transform(work_.data(), 1);
      for (std::size_t k = 0; k < after_.size(); ++k) {
        part[2 * k * stride] = definition_.kept_part(times(work_[k], after_[k])).real();
      }
    }
  }

 private:
  Definition definition_;
  ReferenceLine fourier_;
  std::vector<Wide> work_;
  std::vector<Wide> before_;
  std::vector<Wide> after_;
};

/// Where a value of the full grid is among the bins, or else where its conjugate is.
std::pair<std::size_t, bool> place_in_bins(const Signal& signal, std::size_t halved_axis,
                                           std::size_t index) {
  const std::size_t stride = signal.points().stride(halved_axis);
  const std::size_t length = signal.points().extents[halved_axis];
  const std::size_t kept = signal.bins().extents[halved_axis];
  const std::size_t frequency = index / stride % length;
  const std::size_t line = index / stride / length * kept * stride + index % stride;
  if (frequency < kept) return {line + frequency * stride, true};
  return {signal.mirror(line + (length - frequency) * stride), false};
}

/// The input on the full grid, conjugated for an inverse so that a forward transform serves.
std::vector<Wide> reference_input(const Signal& signal) {
  const std::optional<std::size_t> halved = signal.inverse() ? signal.halved_axis() : std::nullopt;
  std::vector<Wide> values(signal.points().count());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto [place, is_kept] = halved ? place_in_bins(signal, *halved, i) : std::pair(i, true);
    values[i] = signal.inverse() && is_kept ? std::conj(signal.at(place)) : signal.at(place);
  }
  return values;
}

template <typename Line>
void transform_reference_lines(Line line, std::size_t size, std::size_t stride,
                               std::vector<Wide>& values) {
  for (std::size_t start = 0; start < values.size(); start += size * stride) {
    for (std::size_t i = 0; i < stride; ++i) line.transform(&values[start + i], stride);
  }
}

}  // namespace

double reference_bytes(const Signal& signal) {
  std::size_t line_values = 0;
  for (const int axis : signal.axes()) {
    const std::size_t size =
        Definition(signal.kind(), signal.points().extents[axis], false).period();
    const std::size_t convolved = 3 * std::bit_ceil(2 * size - 1) + 5 * size;
    const std::size_t extended = signal.kind() == Kind::fourier ? 0 : 5 * size;
    line_values =
        std::max(line_values, extended + (std::has_single_bit(size) ? 2 * size : convolved));
  }
  return static_cast<double>(signal.points().count() + line_values) * sizeof(Wide);
}

std::vector<Wide> reference_transform(const Signal& signal) {
  std::vector<Wide> values = reference_input(signal);
  for (const int axis : signal.axes()) {
    const std::size_t size = signal.points().extents[axis];
    const std::size_t stride = signal.points().stride(axis);
    if (signal.kind() == Kind::fourier) {
      transform_reference_lines(ReferenceLine(size), size, stride, values);
    } else {
      const Definition definition(signal.kind(), size, signal.inverse());
      transform_reference_lines(ReferenceRealLine(definition, size), size, stride, values);
    }
  }
  if (signal.inverse()) {
    const long double gain = signal.round_trip_gain();
    for (Wide& value : values) value = std::conj(value) / gain;
  } else if (const std::optional<std::size_t> halved = signal.halved_axis()) {
    const std::size_t full = signal.points().extents[*halved] * signal.points().stride(*halved);
    const std::size_t kept = signal.bins().extents[*halved] * signal.bins().stride(*halved);
    const std::size_t count = signal.bins().count();
    for (std::size_t i = 0; i < count; ++i) values[i] = values[i / kept * full + i % kept];
    values.resize(count);
  }
  return values;
}

}  // namespace prismfft::harness
