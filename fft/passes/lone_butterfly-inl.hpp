// One butterfly of any radix N, with consecutive outputs in the lanes. As for the fixed prime
// radices, sums and differences of mirrored inputs give outputs k and N - k together.
#if defined(PRISMFFT_PASSES_LONE_BUTTERFLY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_PASSES_LONE_BUTTERFLY_INL
#undef PRISMFFT_PASSES_LONE_BUTTERFLY_INL
#else
#define PRISMFFT_PASSES_LONE_BUTTERFLY_INL
#endif

#include "fft/passes/radix_pass-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

template <typename V>
PRISMFFT_INLINE Cx<V> in_all_lanes(Cx<LaneOf<V>> point) {
  if constexpr (Plain<V>) {
    return point;
  } else {
    return {broadcast<V>(point.re), broadcast<V>(point.im)};
  }
}

template <typename V, bool kInverse>
void lone_butterfly(const LaneOf<V>* in, LaneOf<V>* out, const ConstantOf<V>* roots,
                    std::size_t size, ConstantOf<V> inverse_scale) {
  using T = LaneOf<V>;
  constexpr std::size_t kLanes = kLanesOf<V>;
  const std::size_t half = size / 2;
  const Cx<T> origin = load_block<T>(in);
  Cx<T> sums[kMaxLoneButterfly / 2];
  Cx<T> differences[kMaxLoneButterfly / 2];
  Cx<T> total = origin;
  for (std::size_t j = 1; j <= half; ++j) {
    const Cx<T> front = load_block<T>(in + 2 * j);
    const Cx<T> back = load_block<T>(in + 2 * (size - j));
    sums[j - 1] = 2 * j == size ? front : front + back;
    differences[j - 1] = front - back;
    total = total + sums[j - 1];
  }
  store_block(kInverse ? scaled(total, T(inverse_scale)) : total, out);

  for (std::size_t tile = 0; tile < tiles_in(half, kLanes); ++tile) {
    Cx<V> even = in_all_lanes<V>(origin);
    Cx<V> odd{constant<V>(0), constant<V>(0)};
    for (std::size_t j = 0; j < half; ++j, roots += 2 * kLanes) {
      const Cx<V> root = load_twiddles<V>(roots);
      const Cx<V> sum = in_all_lanes<V>(sums[j]);
      const Cx<V> difference = in_all_lanes<V>(differences[j]);
      even = {mul_add(root.re, sum.re, even.re), mul_add(root.re, sum.im, even.im)};
      odd = {mul_add(root.im, difference.re, odd.re), mul_add(root.im, difference.im, odd.im)};
    }
    if (kInverse) {
      even = scaled(even, broadcast<V>(inverse_scale));
      odd = scaled(odd, broadcast<V>(-inverse_scale));
    }
    const std::size_t first = 1 + tile_start(tile, half, kLanes);
    store_interleaved(plus_i(even, odd), out + 2 * first);
    store_interleaved(reversed(minus_i(even, odd)), out + 2 * (size - first - (kLanes - 1)));
  }
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
