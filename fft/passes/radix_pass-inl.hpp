// Loops of butterflies on independent lanes: broadcast twiddles, and no shuffles between lanes.
#if defined(PRISMFFT_PASSES_RADIX_PASS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_PASSES_RADIX_PASS_INL
#undef PRISMFFT_PASSES_RADIX_PASS_INL
#else
#define PRISMFFT_PASSES_RADIX_PASS_INL
#endif

#include "fft/passes/butterfly-inl.hpp"
#include "fft/passes/pass_set.hpp"
#include "fft/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

enum class PassKind { from_interleaved, leaf, middle, to_interleaved };

/// Hides a value from the optimiser at no cost.
template <typename Word>
PRISMFFT_INLINE Word opaque(Word word) {
  asm volatile("" : "+r"(word));
  return word;
}

/// Addresses at a run-time stride. It is hidden so that each address is one addition: otherwise
/// compilers put every multiple on the stack first, at a cost that short loops never earn back.
template <typename Scalar>
class Strided {
 public:
  PRISMFFT_INLINE Strided(Scalar* first, std::ptrdiff_t stride)
      : first_(opaque(first)), stride_(opaque(stride)) {}
  PRISMFFT_INLINE Scalar* operator[](std::size_t i) const {
    return first_ + static_cast<std::ptrdiff_t>(i) * stride_;
  }

 private:
  Scalar* first_;
  std::ptrdiff_t stride_;
};

/// Addresses at a stride that the optimiser sees, so that it keeps each in a register for a whole
/// loop. There are registers for one set of up to about ten.
template <typename Scalar>
struct Spaced {
  Scalar* first;
  std::ptrdiff_t stride;

  PRISMFFT_INLINE Scalar* operator[](std::size_t i) const {
    return first + static_cast<std::ptrdiff_t>(i) * stride;
  }
};

/// AVX-512 halves the length of the loops, and then setting up the registers does not pay.
template <typename Scalar, std::size_t kCount>
using RowAddresses =
    std::conditional_t<kCount <= 10 && HWY_TARGET != HWY_AVX3, Spaced<Scalar>, Strided<Scalar>>;

/// Asks for the blocks of a later butterfly, which strides hide from the hardware's prefetcher.
template <typename V>
PRISMFFT_INLINE void prefetch_blocks(const LaneOf<V>* first, std::ptrdiff_t stride,
                                     std::size_t count) {
  if constexpr (!Plain<V>) {
    _Pragma("GCC unroll 4") for (std::size_t i = 0; i < count; ++i, first += stride) {
      __builtin_prefetch(first, 0, 2);
      if (sizeof(V) >= 64) __builtin_prefetch(first + kLanesOf<V>, 0, 2);
    }
  }
}

/// The inputs of one butterfly of a pass.
template <typename V, PassKind kKind, typename Addresses>
struct Legs {
  static constexpr bool kTwiddled = kKind == PassKind::middle || kKind == PassKind::to_interleaved;

  Addresses in;
  std::ptrdiff_t first_leg;
  const ConstantOf<V>* twiddles;

  PRISMFFT_INLINE Cx<V> raw(std::size_t i) const {
    if constexpr (kKind == PassKind::from_interleaved) {
      return load_interleaved<V>(in[i] + (i == 0 ? first_leg : 0));
    } else if constexpr (kKind == PassKind::leaf) {
      return load_block<V>(in[i] + (i == 0 ? first_leg : 0));
    } else {
      return load_block<V>(in[i]);
    }
  }

  PRISMFFT_INLINE Cx<V> at(std::size_t i) const {
    if (!kTwiddled || i == 0) return raw(i);
    return raw(i) * broadcast_complex<V>(twiddles + 2 * (i - 1));
  }

  PRISMFFT_INLINE void pair(std::size_t i, std::size_t j, Cx<V>* y) const {
    if constexpr (kTwiddled && !Plain<V> && HWY_NATIVE_FMA) {
      // a - w b = 2 a - (a + w b): six fused operations instead of eight.
      const Cx<V> a = at(i);
      const Cx<V> b = raw(j);
      const Cx<V> w = broadcast_complex<V>(twiddles + 2 * (j - 1));
      const V two = constant<V>(2);
      y[0] = {neg_mul_add(b.im, w.im, mul_add(b.re, w.re, a.re)),
              mul_add(b.im, w.re, mul_add(b.re, w.im, a.im))};
      y[1] = {mul_sub(two, a.re, y[0].re), mul_sub(two, a.im, y[0].im)};
    } else if constexpr (kKind == PassKind::leaf) {
      const Cx<V> a = raw(i);
      sum_and_difference(Cx<V>{in_register(a.re), in_register(a.im)}, raw(j), y);
    } else {
      sum_and_difference(at(i), at(j), y);
    }
  }
};

/// Stores each result that is assigned to it.
template <typename V, bool kInterleaved, typename Addresses>
struct Stores {
  struct Place {
    LaneOf<V>* to;
    PRISMFFT_INLINE void operator=(Cx<V> value) const {
      kInterleaved ? store_interleaved(value, to) : store_block(value, to);
    }
  };
  Addresses rows;

  PRISMFFT_INLINE Place operator[](std::size_t k) const { return {rows[k]}; }
};

template <typename V, std::size_t kRadix, PassKind kKind>
void radix_pass(const LaneOf<V>* in, LaneOf<V>* out, const ConstantOf<V>* twiddles,
                const PassLoop& loop) {
  using T = LaneOf<V>;
  using Blocks = T(*)[2 * kLanesOf<V>];
  constexpr bool kInPlace = kKind == PassKind::middle;
  constexpr bool kLast = kKind == PassKind::to_interleaved;
  constexpr std::ptrdiff_t kBlock = 2 * kLanesOf<V>;
  const std::ptrdiff_t in_leg = loop.in.leg;
  const std::ptrdiff_t out_leg = loop.out.leg;
  const std::ptrdiff_t first_leg = loop.first_leg;
  const std::ptrdiff_t ahead = loop.ahead;
  const std::ptrdiff_t in_step = kInPlace ? kBlock : loop.in.inner;
  const std::ptrdiff_t out_step = loop.out.inner;
  const std::ptrdiff_t twiddle_step = kInPlace ? 2 * (kRadix - 1) : loop.twiddles.inner;
  for (std::size_t outer = loop.outer; outer != 0; --outer) {
    const T* from = in;
    T* to = out;
    const ConstantOf<V>* factors = twiddles;
    for (std::size_t inner = loop.inner; inner != 0; --inner) {
      if (!kInPlace && HWY_UNLIKELY(ahead != 0)) {
        prefetch_blocks<V>(opaque(kLast ? to : from) + ahead, opaque(kLast ? out_leg : in_leg),
                           kRadix);
      }
      const Legs<V, kKind, RowAddresses<const T, kRadix>> legs{{from, in_leg}, first_leg, factors};
      if constexpr (kLast) {
        butterfly<kRadix>(legs, Stores<V, true, Strided<T>>{{to, out_leg}});
      } else if constexpr (kInPlace) {
        butterfly<kRadix>(
            legs, Stores<V, false, RowAddresses<T, kRadix>>{{const_cast<T*>(from), in_leg}});
      } else {
        butterfly<kRadix>(legs, Stores<V, false, Blocks>{reinterpret_cast<Blocks>(to)});
      }
      from += in_step;
      to += out_step;
      factors += twiddle_step;
    }
    in += loop.in.outer;
    out += loop.out.outer;
    twiddles += loop.twiddles.outer;
  }
}

template <typename V>
void scale_blocks(LaneOf<V>* blocks, std::size_t scalars, ConstantOf<V> factor) {
  const V lanes = broadcast<V>(factor);
  for (std::size_t i = 0; i < scalars; i += kLanesOf<V>) {
    store(load<V>(blocks + i) * lanes, blocks + i);
  }
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
