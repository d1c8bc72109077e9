// Between the transform of reals read as pairs and their spectrum: see Untangler.
#if defined(PRISMFFT_PASSES_UNTANGLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_PASSES_UNTANGLE_INL
#undef PRISMFFT_PASSES_UNTANGLE_INL
#else
#define PRISMFFT_PASSES_UNTANGLE_INL
#endif

#include "fft/passes/turn_pass-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

/// From bins a and b that mirror each other, with w = -i w^k times `half`.
template <bool kInverse, typename V>
PRISMFFT_INLINE std::array<Cx<V>, 2> untangled(Cx<V> a, Cx<V> b, Cx<V> w, V half) {
  const Cx<V> even{a.re + b.re, a.im - b.im};
  // Multiplying by w between two swaps multiplies by its conjugate.
  const Cx<V> odd = swapped_if<kInverse>(swapped_if<kInverse>(Cx<V>{a.re - b.re, a.im + b.im}) * w);
  return {Cx<V>{mul_add(half, even.re, odd.re), mul_add(half, even.im, odd.im)},
          Cx<V>{mul_sub(half, even.re, odd.re), neg_mul_add(half, even.im, odd.im)}};
}

template <typename V, bool kInverse>
void untangle(const Mirrored<const LaneOf<V>>& in, const Mirrored<LaneOf<V>>& out,
              const ConstantOf<V>* tile_twiddles, const ConstantOf<V>* lane_steps,
              std::size_t tiles) {
  const auto [in_front, in_back] = in;
  const auto [out_front, out_back] = out;
  const V half = constant<V>(0.5);
  for (std::size_t tile = 0; tile < tiles; ++tile) {
    const std::size_t offset = tile * 2 * kLanesOf<V>;
    const Cx<V> a = load_interleaved<V>(in_front + offset);
    const Cx<V> b = reversed(load_interleaved<V>(in_back - offset));
    const Cx<V> w = twiddle_of_lanes<V>(tile_twiddles + 2 * tile, lane_steps);
    const std::array<Cx<V>, 2> bins = untangled<kInverse>(a, b, w, half);
    store_interleaved(bins[0], out_front + offset);
    store_interleaved(reversed(bins[1]), out_back - offset);
  }
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
