// Straight-line forward transforms of a few points, shaped for fused multiply-add.
//
// A butterfly pulls each input from a source at the moment that it needs it, which keeps fewer
// values alive than loading them all first. A source has at(i), and pair(i, j, y), which puts the
// sum and the difference of two inputs in y[0] and y[1]. For the same reason each result leaves as
// soon as it is ready, by `y[k] = result` on an array or on something that stores it.
#if defined(PRISMFFT_PASSES_BUTTERFLY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_PASSES_BUTTERFLY_INL
#undef PRISMFFT_PASSES_BUTTERFLY_INL
#else
#define PRISMFFT_PASSES_BUTTERFLY_INL
#endif

#include <bit>
#include <numbers>

#include "fft/passes/constant_roots.hpp"
#include "fft/simd/number-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

template <typename V>
PRISMFFT_INLINE void sum_and_difference(Cx<V> a, Cx<V> b, Cx<V>* y) {
  y[0] = a + b;
  y[1] = a - b;
}

/// A source of values that are already in registers.
template <typename V>
struct Values {
  const Cx<V>* values;

  PRISMFFT_INLINE Cx<V> at(std::size_t i) const { return values[i]; }
  PRISMFFT_INLINE void pair(std::size_t i, std::size_t j, Cx<V>* y) const {
    sum_and_difference(at(i), at(j), y);
  }
};

/// Stores (x + w y, x - w y) at k and k + kRadix / 2, for w = exp(-2 pi i k / kRadix). Factoring
/// the larger part out of w makes it six fused operations instead of eight.
template <std::size_t kRadix, typename V, typename Results>
PRISMFFT_INLINE void rotate_and_combine(std::size_t k, Cx<V> x, Cx<V> y, const Results& out) {
  if (k == 0) {
    out[k] = x + y;
    out[k + kRadix / 2] = x - y;
  } else if (4 * k == kRadix) {
    out[k] = minus_i(x, y);
    out[k + kRadix / 2] = plus_i(x, y);
  } else if (8 * k == kRadix || 8 * k == 3 * kRadix) {
    const V factor = constant<V>(std::numbers::sqrt2 / 2);
    const V sum = y.re + y.im;
    const V difference = y.im - y.re;
    if (8 * k == kRadix) {
      out[k] = {mul_add(factor, sum, x.re), mul_add(factor, difference, x.im)};
      out[k + kRadix / 2] = {neg_mul_add(factor, sum, x.re), neg_mul_add(factor, difference, x.im)};
    } else {
      out[k] = {mul_add(factor, difference, x.re), neg_mul_add(factor, sum, x.im)};
      out[k + kRadix / 2] = {neg_mul_add(factor, difference, x.re), mul_add(factor, sum, x.im)};
    }
  } else {
    const double cosine = kConstantRoots<kRadix>[k].cosine;
    const double sine = kConstantRoots<kRadix>[k].sine;
    const bool steep = 8 * k > kRadix && 8 * k < 3 * kRadix;
    const V ratio = constant<V>(steep ? cosine / sine : sine / cosine);
    const V factor = constant<V>(steep ? sine : cosine);
    const V re = steep ? mul_add(ratio, y.re, y.im) : mul_add(ratio, y.im, y.re);
    const V im = steep ? mul_sub(ratio, y.im, y.re) : neg_mul_add(ratio, y.re, y.im);
    out[k] = {mul_add(factor, re, x.re), mul_add(factor, im, x.im)};
    out[k + kRadix / 2] = {neg_mul_add(factor, re, x.re), neg_mul_add(factor, im, x.im)};
  }
}

/// An odd prime radix, from the sums and differences of mirrored inputs.
template <std::size_t kRadix, std::size_t kWhole, typename Source, typename Results>
PRISMFFT_INLINE void prime_butterfly(const Source& x, std::size_t first, std::size_t step,
                                     const Results& y) {
  using V = decltype(x.at(0).re);
  constexpr std::size_t kHalf = kRadix / 2;
  constexpr const auto& kRoots = kConstantRoots<kRadix>;
  const Cx<V> origin = x.at(first % kWhole);
  Cx<V> mirrored[2 * kHalf];
  Cx<V> total = origin;
  PRISMFFT_UNROLL
  for (std::size_t j = 1; j <= kHalf; ++j) {
    x.pair((first + j * step) % kWhole, (first + (kRadix - j) * step) % kWhole,
           mirrored + 2 * j - 2);
    total = total + mirrored[2 * j - 2];
  }
  y[0] = total;
  PRISMFFT_UNROLL
  for (std::size_t k = 1; k <= kHalf; ++k) {
    Cx<V> even = origin;
    Cx<V> odd = mirrored[1];  // in units of its first sine
    PRISMFFT_UNROLL
    for (std::size_t j = 1; j <= kHalf; ++j) {
      const V cosine = constant<V>(kRoots[j * k % kRadix].cosine);
      const Cx<V> sum = mirrored[2 * j - 2];
      even = {mul_add(cosine, sum.re, even.re), mul_add(cosine, sum.im, even.im)};
      if (j == 1) continue;
      const V ratio = constant<V>(kRoots[j * k % kRadix].sine / kRoots[k].sine);
      const Cx<V> difference = mirrored[2 * j - 1];
      odd = {mul_add(ratio, difference.re, odd.re), mul_add(ratio, difference.im, odd.im)};
    }
    const V sine = constant<V>(kRoots[k].sine);
    y[k] = {mul_add(sine, odd.im, even.re), neg_mul_add(sine, odd.re, even.im)};
    y[kRadix - k] = {neg_mul_add(sine, odd.im, even.re), mul_add(sine, odd.re, even.im)};
  }
}

/// The factor that a composite radix does first: its power of two, or else 3.
constexpr std::size_t inner_factor(std::size_t radix) {
  if (radix % 2 == 0) return std::size_t{1} << std::countr_zero(radix);
  return radix % 3 == 0 ? 3 : radix;
}

/// y = the transform of the source's inputs (first + i * step) mod kWhole, for i < kRadix.
template <std::size_t kRadix, std::size_t kWhole = kRadix, typename Source, typename Results>
PRISMFFT_INLINE void butterfly(const Source& x, Results y, std::size_t first = 0,
                               std::size_t step = 1) {
  using V = decltype(x.at(0).re);
  constexpr std::size_t kInner = inner_factor(kRadix);
  constexpr std::size_t kOuter = kRadix / kInner;
  if constexpr (kRadix == 1) {
    y[0] = x.at(first % kWhole);
  } else if constexpr (kRadix == 2) {
    Cx<V> both[2];
    x.pair(first % kWhole, (first + step) % kWhole, both);
    y[0] = both[0];
    y[1] = both[1];
  } else if constexpr (std::has_single_bit(kRadix)) {
    Cx<V> even[kRadix / 2];
    Cx<V> odd[kRadix / 2];
    butterfly<kRadix / 2, kWhole>(x, even, first, 2 * step);
    butterfly<kRadix / 2, kWhole>(x, odd, first + step, 2 * step);
    PRISMFFT_UNROLL
    for (std::size_t k = 0; k < kRadix / 2; ++k) rotate_and_combine<kRadix>(k, even[k], odd[k], y);
  } else if constexpr (kOuter == 1) {
    prime_butterfly<kRadix, kWhole>(x, first, step, y);
  } else {
    // Coprime factors need no twiddles between them (Good and Thomas).
    constexpr bool kCoprime = kOuter % kInner != 0;
    Cx<V> parts[kRadix];
    PRISMFFT_UNROLL
    for (std::size_t j = 0; j < kOuter; ++j) {
      butterfly<kInner, kWhole>(x, parts + j * kInner, first + j * (kCoprime ? kInner : 1) * step,
                                kOuter * step);
      PRISMFFT_UNROLL
      for (std::size_t k = 1; k < kInner; ++k) {
        if (kCoprime || j == 0) continue;
        const ConstantRoot root = kConstantRoots<kRadix>[j * k];
        parts[j * kInner + k] =
            parts[j * kInner + k] * Cx<V>{constant<V>(root.cosine), constant<V>(-root.sine)};
      }
    }
    PRISMFFT_UNROLL
    for (std::size_t k = 0; k < kInner; ++k) {
      Cx<V> column[kOuter];
      butterfly<kOuter, kRadix>(Values<V>{parts}, column, k, kInner);
      PRISMFFT_UNROLL
      for (std::size_t j = 0; j < kOuter; ++j) {
        y[k + j * kInner] = column[kCoprime ? (k + j * kInner) % kOuter : j];
      }
    }
  }
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
