// Whole Fourier transforms of short consecutive lines, with a line in each lane and no pass through
// memory between the load and the store.
#if defined(PRISMFFT_SMALL_SHORT_ROWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_SMALL_SHORT_ROWS_INL
#undef PRISMFFT_SMALL_SHORT_ROWS_INL
#else
#define PRISMFFT_SMALL_SHORT_ROWS_INL
#endif

#include "fft/loops/fourier_loops-inl.hpp"
#include "fft/small/small_set.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

/// Scalars [0, kCount) of L lines. The last square may overlap the one before.
template <std::size_t kCount, typename V>
PRISMFFT_INLINE void load_lines(const LaneOf<V>* first, std::ptrdiff_t distance, V* scalars) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  PRISMFFT_UNROLL
  for (std::size_t next = 0; next < kCount; next += kLanes) {
    const std::size_t top = std::min(next, kCount - kLanes);
    load_transposed(opaque(first + top), distance, scalars + top);
  }
}

template <std::size_t kCount, typename V>
PRISMFFT_INLINE void store_lines(const V* scalars, LaneOf<V>* first, std::ptrdiff_t distance) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  PRISMFFT_UNROLL
  for (std::size_t next = 0; next < kCount; next += kLanes) {
    const std::size_t top = std::min(next, kCount - kLanes);
    V square[kLanes];
    PRISMFFT_UNROLL
    for (std::size_t i = 0; i < kLanes; ++i) square[i] = scalars[top + i];
    transpose(square);
    const Strided<LaneOf<V>> lines(first + top, distance);
    PRISMFFT_UNROLL
    for (std::size_t i = 0; i < kLanes; ++i) store(square[i], lines[i]);
  }
}

/// Lines that are read side by side hide their order from the hardware's prefetcher.
template <std::size_t kPoints, typename V>
PRISMFFT_INLINE void prefetch_tile(const LaneOf<V>* in, const LaneOf<V>* out) {
  constexpr std::size_t kStep = 64 / sizeof(LaneOf<V>);
  _Pragma("GCC unroll 4") for (std::size_t i = 0; i < 2 * kPoints * kLanesOf<V>; i += kStep) {
    __builtin_prefetch(in + i);
    __builtin_prefetch(out + i);
  }
}

/// Bins 1 to kPairs - 1, in place: see Untangler. The inverse has no factor of a half.
template <std::size_t kPairs, bool kInverse, typename V>
PRISMFFT_INLINE void untangle_short(Cx<V>* points) {
  constexpr double kWeight = kInverse ? 1 : 0.5;
  PRISMFFT_UNROLL
  for (std::size_t k = 1; 2 * k < kPairs; ++k) {
    const ConstantRoot root = kConstantRoots<2 * kPairs>[k];
    const Cx<V> w{constant<V>(-kWeight * root.sine), constant<V>(-kWeight * root.cosine)};
    const auto bins = untangled<kInverse>(points[k], points[kPairs - k], w, constant<V>(kWeight));
    points[k] = bins[0];
    points[kPairs - k] = bins[1];
  }
  if constexpr (kPairs % 2 == 0) {
    Cx<V>& middle = points[kPairs / 2];
    middle = {kInverse ? middle.re + middle.re : middle.re, middle.im * constant<V>(-2 * kWeight)};
  }
}

/// Of kPoints complex points, or of twice as many reals. Only the inverse is scaled.
template <typename V, std::size_t kPoints, bool kReal, bool kInverse>
void short_rows(const LaneOf<V>* in, LaneOf<V>* out, const ShortRows<LaneOf<V>>& shared_rows,
                std::size_t tiles) {
  constexpr std::size_t kOut = kPoints + (kReal && !kInverse ? 1 : 0);
  constexpr std::ptrdiff_t kLanes = kLanesOf<V>;
  const ShortRows<LaneOf<V>> rows = shared_rows;  // vector stores could alias the original
  for (; tiles != 0; --tiles, in += kLanes * rows.in, out += kLanes * rows.out) {
    if (rows.ahead != 0 && tiles > rows.ahead) {
      const auto lines = static_cast<std::ptrdiff_t>(rows.ahead) * kLanes;
      prefetch_tile<kPoints + (kReal ? 1 : 0), V>(in + lines * rows.in, out + lines * rows.out);
    }
    V scalars[2 * kPoints + 2];
    Cx<V> x[kPoints];
    Cx<V> y[kPoints + 1];
    load_lines<2 * kPoints>(in, rows.in, scalars);
    PRISMFFT_UNROLL
    for (std::size_t k = 0; k < kPoints; ++k) x[k] = {scalars[2 * k], scalars[2 * k + 1]};
    if constexpr (kReal && kInverse) {
      V last = x[0].im;
      if (!rows.packed) {
        load_lines<kLanes>(in + 2 * kPoints + 1 - kLanes, rows.in, scalars);
        last = scalars[kLanes - 1];
      }
      x[0] = {x[0].re + last, x[0].re - last};
      untangle_short<kPoints, true>(x);
    }
    butterfly<kPoints>(Values<V>{x}, y);
    if constexpr (kReal && !kInverse) {
      y[kPoints] = {y[0].re - y[0].im, constant<V>(0)};
      y[0] = {y[0].re + y[0].im, constant<V>(0)};
      untangle_short<kPoints, false>(y);
    }
    PRISMFFT_UNROLL
    for (std::size_t k = 0; k < kOut; ++k) {
      const Cx<V> point =
          kInverse ? scaled(y[(kPoints - k) % kPoints], broadcast<V>(rows.scale)) : y[k];
      scalars[2 * k] = point.re;
      scalars[2 * k + 1] = point.im;
    }
    store_lines<2 * kOut>(scalars, out, rows.out);
  }
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
