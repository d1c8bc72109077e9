// Transforms that fit the first-level cache, with every stride and loop count known to the
// compiler. At these sizes the calls between general passes would be a fifth of the time.
#if defined(PRISMFFT_PASSES_FIXED_TRANSFORM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_PASSES_FIXED_TRANSFORM_INL
#undef PRISMFFT_PASSES_FIXED_TRANSFORM_INL
#else
#define PRISMFFT_PASSES_FIXED_TRANSFORM_INL
#endif

#include "fft/passes/turn_pass-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

/// The twiddles of a pass that combines kRadix transforms of kSpan points.
template <typename T, std::size_t kSpan, std::size_t kRadix>
inline constexpr auto kFixedTwiddles = [] {
  std::array<T, 2 * kSpan*(kRadix - 1)> twiddles{};
  for (std::size_t k = 0, i = 0; k < kSpan; ++k) {
    for (std::size_t leg = 1; leg < kRadix; ++leg) {
      twiddles[i++] = static_cast<T>(kConstantRoots<kSpan * kRadix>[k * leg].cosine);
      twiddles[i++] = static_cast<T>(-kConstantRoots<kSpan * kRadix>[k * leg].sine);
    }
  }
  return twiddles;
}();

/// Digit-reversed positions in scalars, with the first repeated at the end for the inverse.
template <std::size_t kBlock, std::size_t... kRadices>
inline constexpr auto kFixedPositions = [] {
  constexpr std::size_t kSize = (kRadices * ...);
  std::array<std::uint32_t, kSize + 1> positions{};
  for (std::size_t input = 0; input < kSize; ++input) {
    std::size_t span = 1;
    for (const std::size_t radix : {kRadices...}) {
      const std::size_t digit = input / (kSize / (span * radix)) % radix;
      positions[input] += static_cast<std::uint32_t>(digit * span * kBlock);
      span *= radix;
    }
  }
  return positions;
}();

/// The passes of a transform of kSize blocks from the one that starts with spans of kSpan.
template <typename V, std::size_t kSize, std::size_t kSpan, std::size_t kRadix,
          std::size_t... kRest>
PRISMFFT_INLINE void fixed_passes(LaneOf<V>* work, LaneOf<V>* out) {
  using T = LaneOf<V>;
  constexpr bool kLast = sizeof...(kRest) == 0;
  constexpr std::size_t kBlock = 2 * kLanesOf<V>;
  constexpr PassKind kKind = kSpan == 1 ? PassKind::leaf : PassKind::middle;
  const T* twiddles = kFixedTwiddles<T, kSpan, kRadix>.data();
  for (std::size_t k = 0; k < kSpan; ++k, twiddles += 2 * (kRadix - 1)) {
    for (std::size_t first = k; first < kSize; first += kSpan * kRadix) {
      const Spaced<T> from{work + first * kBlock, kSpan * kBlock};
      const Spaced<T> to{(kLast ? out : work) + first * kBlock, kSpan * kBlock};
      butterfly<kRadix>(Legs<V, kKind, Spaced<T>>{from, 0, twiddles},
                        Stores<V, kLast, Spaced<T>>{to});
    }
  }
  if constexpr (!kLast) fixed_passes<V, kSize, kSpan * kRadix, kRest...>(work, out);
}

template <typename V, std::size_t... kRadices>
HWY_NOINLINE void fixed_rows(LaneOf<V>* work, LaneOf<V>* out) {
  fixed_passes<V, (kRadices * ...), 1, kRadices...>(work, out);
}

/// A matrix of L rows, whose columns are the product of the radices.
template <typename V, bool kInverse, std::size_t... kRadices>
void fixed_transform(const LaneOf<V>* in, LaneOf<V>* out, const ConstantOf<V>* twiddles,
                     ConstantOf<V> inverse_scale) {
  using T = LaneOf<V>;
  constexpr std::size_t kLanes = kLanesOf<V>;
  constexpr std::size_t kColumns = (kRadices * ...);
  alignas(64) T spare[2 * kLanes * kColumns];
  // Working in the output keeps one array less in the cache.
  T* work = in == out || reinterpret_cast<std::uintptr_t>(out) % sizeof(V) != 0 ? spare : out;
  const std::uint32_t* positions =
      kFixedPositions<2 * kLanes, kRadices...>.data() + (kInverse ? kColumns : 0);
  const Cx<T*> parts = parts_of<V, kInverse>(work);
  for (std::size_t column = 0; column < kColumns; column += kLanes) {
    Cx<V> y[kLanes];
    transform_tile<kLanes, kInverse, true>(Spaced<const T>{in + 2 * column, 2 * kColumns},
                                           twiddles + (kLanes - 1) * 2 * column,
                                           broadcast<V>(inverse_scale), y);
    store_turned<kInverse>(y, parts, kInverse ? positions - column : positions + column);
  }
  fixed_rows<V, kRadices...>(work, out);
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
