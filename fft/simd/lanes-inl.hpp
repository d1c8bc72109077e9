// Moving data between interleaved arrays and lanes.
//
// Shuffles that cross 128-bit blocks are dear, so load_interleaved() does without them and leaves
// the points in a permuted order, point_in_lane(). store_interleaved() undoes it for free.
// Highway's shuffles are found through their arguments, since its portable target lacks them.
#if defined(PRISMFFT_SIMD_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_SIMD_LANES_INL
#undef PRISMFFT_SIMD_LANES_INL
#else
#define PRISMFFT_SIMD_LANES_INL
#endif

#include "fft/simd/lane_order.hpp"
#include "fft/simd/number-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

/// Which of kLanesOf<V> consecutive points a lane holds.
template <typename V>
constexpr std::size_t point_in(std::size_t lane) {
  return point_in_lane(lane, kLanesOf<V>, sizeof(LaneOf<V>));
}

// Highway 1.0 has no name for these single instructions.
#if HWY_TARGET == HWY_AVX3
PRISMFFT_INLINE Cx<hn::Vec512<float>> unzip_blocks(hn::Vec512<float> a, hn::Vec512<float> b) {
  return {{_mm512_shuffle_ps(a.raw, b.raw, 0x88)}, {_mm512_shuffle_ps(a.raw, b.raw, 0xDD)}};
}

template <int kPattern, typename T>
PRISMFFT_INLINE hn::Vec512<T> pick_blocks(hn::Vec512<T> a, hn::Vec512<T> b) {
  if constexpr (std::is_same_v<T, float>) {
    return {_mm512_maskz_shuffle_f32x4(0xFFFF, a.raw, b.raw, kPattern)};
  } else {
    return {_mm512_maskz_shuffle_f64x2(0xFF, a.raw, b.raw, kPattern)};
  }
}
#endif
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2
PRISMFFT_INLINE Cx<hn::Vec256<float>> unzip_blocks(hn::Vec256<float> a, hn::Vec256<float> b) {
  return {{_mm256_shuffle_ps(a.raw, b.raw, 0x88)}, {_mm256_shuffle_ps(a.raw, b.raw, 0xDD)}};
}
#endif

/// Within each 128-bit block, the even lanes of a and b, and their odd lanes.
template <typename V>
PRISMFFT_INLINE Cx<V> unzip_blocks(V a, V b) {
  const hn::DFromV<V> d;
  if constexpr (sizeof(LaneOf<V>) == 8) {
    return {InterleaveLower(d, a, b), InterleaveUpper(d, a, b)};
  } else {
    return {ConcatEven(d, b, a), ConcatOdd(d, b, a)};
  }
}

/// For a loaded value that is used twice. With 16 registers, GCC would load it for each use.
template <typename V>
PRISMFFT_INLINE V in_register(V value) {
#if HWY_TARGET == HWY_AVX2
  if constexpr (!Plain<V>) asm("" : "+x"(value.raw));
#endif
  return value;
}

/// The real and imaginary parts of interleaved points that were loaded as if they were a block.
template <typename V>
PRISMFFT_INLINE Cx<V> deinterleaved(const Cx<V>& halves) {
  if constexpr (kLanesOf<V> == 1) {
    return halves;
  } else {
    return unzip_blocks(in_register(halves.re), halves.im);
  }
}

/// A 256-bit vector from two places. Loading into its upper half takes no shuffle.
template <typename V>
PRISMFFT_INLINE V load_blocks(const LaneOf<V>* first, std::ptrdiff_t stride) {
  const hn::Half<hn::DFromV<V>> half;
  return Combine(hn::DFromV<V>(), LoadU(half, first + stride), LoadU(half, first));
}

/// kLanesOf<V> consecutive complex points.
template <typename V>
PRISMFFT_INLINE Cx<V> load_interleaved(const LaneOf<V>* from) {
  return deinterleaved(load_block<V>(from));
}

template <typename V>
PRISMFFT_INLINE void store_interleaved(Cx<V> value, LaneOf<V>* to) {
  if constexpr (kLanesOf<V> == 1) {
    store_block(value, to);
  } else {
    const hn::DFromV<V> d;
    store(InterleaveLower(d, value.re, value.im), to);
    store(InterleaveUpper(d, value.re, value.im), to + kLanesOf<V>);
  }
}

/// The same two with point i in lane i, at the price of shuffles across blocks.
template <typename V>
PRISMFFT_INLINE Cx<V> load_in_order(const LaneOf<V>* from) {
  const hn::DFromV<V> d;
  if constexpr (sizeof(V) == 32) {
    return unzip_blocks(load_blocks<V>(from, kLanesOf<V>),
                        load_blocks<V>(from + kLanesOf<V> / 2, kLanesOf<V>));
  } else {
    const Cx<V> halves = load_block<V>(from);
    return {ConcatEven(d, halves.im, halves.re), ConcatOdd(d, halves.im, halves.re)};
  }
}

template <typename V>
PRISMFFT_INLINE void store_in_order(Cx<V> value, LaneOf<V>* to) {
  StoreInterleaved2(value.re, value.im, hn::DFromV<V>(), to);
}

/// The points in the opposite order; the lane permutation is symmetric, so it is kept.
template <typename V>
PRISMFFT_INLINE Cx<V> reversed(Cx<V> value) {
  if constexpr (kLanesOf<V> == 1) {
    return value;
  } else {
    const hn::DFromV<V> d;
    return {Reverse(d, value.re), Reverse(d, value.im)};
  }
}

/// The even (kOdd = 0) or odd 128-bit blocks of a, then those of b.
template <int kOdd, typename V>
PRISMFFT_INLINE V alternate_blocks(V a, V b) {
  if constexpr (sizeof(V) == 64) {
    return pick_blocks < kOdd ? 0xDD : 0x88 > (a, b);
  } else if constexpr (kOdd) {
    return ConcatUpperUpper(hn::DFromV<V>(), b, a);
  } else {
    return ConcatLowerLower(hn::DFromV<V>(), b, a);
  }
}

/// Transposes the squares inside each 128-bit block of kLanesOf<V> vectors.
template <typename V>
PRISMFFT_INLINE void transpose_blocks(V* rows) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  constexpr std::size_t kPerBlock = 16 / sizeof(LaneOf<V>);
  const hn::DFromV<V> d;
  V next[kLanes];
  PRISMFFT_UNROLL
  for (std::size_t round = 0; round < kPerBlock / 2; ++round) {
    PRISMFFT_UNROLL
    for (std::size_t i = 0; i < kLanes; i += 2) {
      const std::size_t low = i / kPerBlock * kPerBlock + i % kPerBlock / 2;
      next[i] = InterleaveLower(d, rows[low], rows[low + kPerBlock / 2]);
      next[i + 1] = InterleaveUpper(d, rows[low], rows[low + kPerBlock / 2]);
    }
    PRISMFFT_UNROLL
    for (std::size_t i = 0; i < kLanes; ++i) rows[i] = next[i];
  }
}

/// Transposes kLanesOf<V> vectors: first inside each 128-bit block, then the blocks.
template <typename V>
PRISMFFT_INLINE void transpose(V* rows) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  if constexpr (kLanes > 1) {
    constexpr std::size_t kPerBlock = 16 / sizeof(LaneOf<V>);
    constexpr std::size_t kBlocks = kLanes / kPerBlock;
    transpose_blocks(rows);
    if constexpr (kBlocks > 1) {
      V next[kLanes];
      PRISMFFT_UNROLL
      for (std::size_t round = 0; round < kBlocks / 2; ++round) {
        PRISMFFT_UNROLL
        for (std::size_t i = 0; i < kLanes / 2; ++i) {
          const std::size_t low = i / kPerBlock * 2 * kPerBlock + i % kPerBlock;
          next[i] = alternate_blocks<0>(rows[low], rows[low + kPerBlock]);
          next[i + kLanes / 2] = alternate_blocks<1>(rows[low], rows[low + kPerBlock]);
        }
        PRISMFFT_UNROLL
        for (std::size_t i = 0; i < kLanes; ++i) rows[i] = next[i];
      }
    }
  }
}

/// The columns of a square in memory.
template <typename V>
PRISMFFT_INLINE void load_transposed(const LaneOf<V>* first, std::ptrdiff_t stride, V* columns) {
  constexpr std::ptrdiff_t kLanes = kLanesOf<V>;
  constexpr std::ptrdiff_t kHalf = kLanes / 2;
  PRISMFFT_UNROLL
  for (std::ptrdiff_t i = 0; i < kLanes; ++i) {
    if constexpr (sizeof(V) == 32) {
      columns[i] = load_blocks<V>(first + i % kHalf * stride + i / kHalf * kHalf, kHalf * stride);
    } else {
      columns[i] = load<V>(first + i * stride);
    }
  }
  sizeof(V) == 32 ? transpose_blocks(columns) : transpose(columns);
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
