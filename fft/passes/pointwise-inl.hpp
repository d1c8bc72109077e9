// Point-by-point loops on interleaved data, for real transforms and convolutions.
#if defined(PRISMFFT_PASSES_POINTWISE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_PASSES_POINTWISE_INL
#undef PRISMFFT_PASSES_POINTWISE_INL
#else
#define PRISMFFT_PASSES_POINTWISE_INL
#endif

#include "fft/passes/turn_pass-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

template <typename V, Product kProduct>
void multiply_points(const LaneOf<V>* in, const ConstantOf<V>* factors, LaneOf<V>* out,
                     std::size_t tiles, ConstantOf<V> scale) {
  for (std::size_t i = 0; i < tiles * 2 * kLanesOf<V>; i += 2 * kLanesOf<V>) {
    const Cx<V> factor = deinterleaved(load_twiddles<V>(factors + i));
    Cx<V> product =
        swapped_if<kProduct == Product::swap_input>(load_interleaved<V>(in + i)) * factor;
    if (kProduct == Product::swap_and_scale_output) {
      product = scaled(swapped(product), broadcast<V>(scale));
    }
    store_interleaved(product, out + i);
  }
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
    const Cx<V> even{a.re + b.re, a.im - b.im};
    // Multiplying by w between two swaps multiplies by its conjugate.
    const Cx<V> odd =
        swapped_if<kInverse>(swapped_if<kInverse>(Cx<V>{a.re - b.re, a.im + b.im}) * w);
    store_interleaved(Cx<V>{mul_add(half, even.re, odd.re), mul_add(half, even.im, odd.im)},
                      out_front + offset);
    store_interleaved(
        reversed(Cx<V>{mul_sub(half, even.re, odd.re), neg_mul_add(half, even.im, odd.im)}),
        out_back - offset);
  }
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
