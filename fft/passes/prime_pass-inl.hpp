// Passes of a prime radix too large to unroll. As in the unrolled ones, sums and differences of
// mirrored inputs give outputs k and p - k together.
#if defined(PRISMFFT_PASSES_PRIME_PASS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_PASSES_PRIME_PASS_INL
#undef PRISMFFT_PASSES_PRIME_PASS_INL
#else
#define PRISMFFT_PASSES_PRIME_PASS_INL
#endif

#include "fft/passes/radix_pass-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

/// Outputs [first, first + kCount) and their mirror images.
template <std::size_t kCount, typename V, typename Results>
PRISMFFT_INLINE void prime_outputs(const Cx<V>* mirrored, Cx<V> origin, std::size_t prime,
                                   std::size_t first, const ConstantOf<V>* roots,
                                   const Results& y) {
  Cx<V> even[kCount];
  Cx<V> odd[kCount];
  PRISMFFT_UNROLL
  for (std::size_t i = 0; i < kCount; ++i) {
    even[i] = origin;
    odd[i] = {constant<V>(0), constant<V>(0)};
  }
  for (const Cx<V>* end = mirrored + prime - 1; mirrored != end; mirrored += 2) {
    const Cx<V> sum{in_register(mirrored[0].re), in_register(mirrored[0].im)};
    PRISMFFT_UNROLL
    for (std::size_t i = 0; i < kCount; ++i) {
      const V cosine = broadcast<V>(roots[2 * i]);
      even[i] = {mul_add(cosine, sum.re, even[i].re), mul_add(cosine, sum.im, even[i].im)};
    }
    const Cx<V> difference{in_register(mirrored[1].re), in_register(mirrored[1].im)};
    PRISMFFT_UNROLL
    for (std::size_t i = 0; i < kCount; ++i) {
      const V sine = broadcast<V>(roots[2 * i + 1]);
      odd[i] = {mul_add(sine, difference.re, odd[i].re), mul_add(sine, difference.im, odd[i].im)};
    }
    roots += prime - 1;
  }
  PRISMFFT_UNROLL
  for (std::size_t i = 0; i < kCount; ++i) {
    y[first + i] = minus_i(even[i], odd[i]);
    y[prime - first - i] = plus_i(even[i], odd[i]);
  }
}

template <typename V, PassKind kKind>
HWY_NOINLINE void any_prime_pass(const LaneOf<V>* in, LaneOf<V>* out, const ConstantOf<V>* twiddles,
                                 const PassLoop& loop, std::size_t prime,
                                 const ConstantOf<V>* roots) {
  using T = LaneOf<V>;
  constexpr bool kInPlace = kKind == PassKind::middle;
  constexpr bool kLast = kKind == PassKind::to_interleaved;
  constexpr std::ptrdiff_t kBlock = 2 * kLanesOf<V>;
  const std::size_t half = prime / 2;
  const auto points = static_cast<std::ptrdiff_t>(prime);
  for (std::ptrdiff_t outer = 0; outer < static_cast<std::ptrdiff_t>(loop.outer); ++outer) {
    const T* from = in + outer * loop.in.outer;
    T* to = kInPlace ? const_cast<T*>(from) : out + outer * loop.out.outer;
    const ConstantOf<V>* factors = twiddles + outer * loop.twiddles.outer;
    for (std::size_t inner = loop.inner; inner != 0; --inner) {
      const Legs<V, kKind, Spaced<const T>> x{{from, loop.in.leg}, loop.first_leg, factors};
      const std::ptrdiff_t leg = kInPlace ? loop.in.leg : kLast ? loop.out.leg : kBlock;
      const Stores<V, kLast, Spaced<T>> y{{to, leg}};
      const Cx<V> origin = x.at(0);
      Cx<V> mirrored[kMaxRadix - 1];
      Cx<V> total = origin;
      for (std::size_t j = 1; j <= half; ++j) {
        x.pair(j, prime - j, mirrored + 2 * j - 2);
        total = total + mirrored[2 * j - 2];
      }
      y[0] = total;
      // Three outputs at a time fill the registers, and the last two or four go in pairs.
      std::size_t k = 0;
      for (; k + 3 <= half && k + 4 != half; k += 3) {
        prime_outputs<3>(mirrored, origin, prime, k + 1, roots + 2 * k, y);
      }
      for (; k < half; k += 2) prime_outputs<2>(mirrored, origin, prime, k + 1, roots + 2 * k, y);
      from += kInPlace ? kBlock : loop.in.inner;
      to += kInPlace ? kBlock : loop.out.inner;
      factors += kInPlace ? 2 * (points - 1) : loop.twiddles.inner;
    }
  }
}

template <typename V, std::size_t kPrime, PassKind kKind>
void prime_pass(const LaneOf<V>* in, LaneOf<V>* out, const ConstantOf<V>* twiddles,
                const PassLoop& loop) {
  any_prime_pass<V, kKind>(in, out, twiddles, loop, kPrime,
                           kPrimeRoots<ConstantOf<V>, kPrime>.data());
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
