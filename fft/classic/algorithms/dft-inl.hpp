// The direct sum. Lane l adds up the points l + L j against the root of L j, and gets the rest of
// its root at the end.
#if defined(PRISMFFT_CLASSIC_DFT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_CLASSIC_DFT_INL
#undef PRISMFFT_CLASSIC_DFT_INL
#else
#define PRISMFFT_CLASSIC_DFT_INL
#endif

#include <cstddef>

#include "fft/simd/number-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

template <typename V, bool kRealInput>
void direct_sum(const LaneOf<V>* re, [[maybe_unused]] const LaneOf<V>* im,
                const ConstantOf<V>* roots, std::size_t size, std::size_t k, LaneOf<V>* bin) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  // The four products are summed apart, so that no addition waits for another.
  Cx<V> of_re = scaled(broadcast_complex<V>(roots), load<V>(re));
  Cx<V> of_im = of_re;
  if constexpr (!kRealInput) {
    of_im = scaled(broadcast_complex<V>(roots), load<V>(im));
  }
  const std::size_t step = k * kLanes % size;
  std::size_t turn = 0;
  for (std::size_t j = kLanes; j < size; j += kLanes) {
    turn += step;
    if (turn >= size) turn -= size;
    const Cx<V> root = broadcast_complex<V>(roots + 2 * turn);
    const V x = load<V>(re + j);
    of_re = {mul_add(x, root.re, of_re.re), mul_add(x, root.im, of_re.im)};
    if constexpr (!kRealInput) {
      const V y = load<V>(im + j);
      of_im = {mul_add(y, root.re, of_im.re), mul_add(y, root.im, of_im.im)};
    }
  }

  LaneOf<V> lanes[2 * kLanes];
  store_block(kRealInput ? of_re : plus_i(of_re, of_im), lanes);
  Cx<LaneOf<V>> sum = {lanes[0], lanes[kLanes]};
  turn = 0;
  for (std::size_t lane = 1; lane < kLanes; ++lane) {
    turn += k;
    if (turn >= size) turn -= size;
    sum = sum + Cx<LaneOf<V>>{lanes[lane], lanes[kLanes + lane]} *
                    broadcast_complex<LaneOf<V>>(roots + 2 * turn);
  }
  store_block(sum, bin);
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
