// The two steps across lanes of an odd real transform: see OddMatrix in loop_set.hpp.
#if defined(PRISMFFT_LOOPS_ODD_REAL_LOOPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_LOOPS_ODD_REAL_LOOPS_INL
#undef PRISMFFT_LOOPS_ODD_REAL_LOOPS_INL
#else
#define PRISMFFT_LOOPS_ODD_REAL_LOOPS_INL
#endif

#include <algorithm>

#include "fft/loops/loop_set.hpp"
#include "fft/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

template <typename V>
void turn_real_columns(const LaneOf<V>* in, LaneOf<V>* out,
                       const OddMatrix<LaneOf<V>>& shared_matrix, std::size_t tile) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  const OddMatrix<LaneOf<V>> matrix = shared_matrix;  // vector stores could alias the original
  const std::size_t kept = matrix.rows / 2 + 1;
  const std::uint32_t* positions = matrix.inputs + tile_start(tile, matrix.columns, 2 * kLanes);
  const LaneOf<V>* twiddles = matrix.twiddles + tile * tiles_in(kept, kLanes) * 4 * kLanes * kLanes;
  for (std::size_t next = 0; next < kept; next += kLanes, out += matrix.tile_stride) {
    const std::size_t top = std::min(next, kept - kLanes);
    PRISMFFT_UNROLL
    for (std::size_t half = 0; half < 2; ++half) {
      V re[kLanes];
      V im[kLanes];
      PRISMFFT_UNROLL
      for (std::size_t i = 0; i < kLanes; ++i, twiddles += 2 * kLanes) {
        const Cx<V> z = load_block<V>(in + matrix.row_offsets[top + i]);
        const Cx<V> m = load_block<V>(in + matrix.row_offsets[matrix.rows - top - i]);
        const Cx<V> own =
            half == 0 ? Cx<V>{z.re + m.re, z.im - m.im} : Cx<V>{z.im + m.im, m.re - z.re};
        const Cx<V> turned = own * load_block<V>(twiddles);
        re[i] = turned.re;
        im[i] = turned.im;
      }
      transpose(re);
      transpose(im);
      PRISMFFT_UNROLL
      for (std::size_t i = 0; i < kLanes; ++i) {
        store_block(Cx<V>{re[i], im[i]}, out + positions[half * kLanes + i]);
      }
    }
  }
}

template <typename V>
void store_hartley(const LaneOf<V>* tiles, LaneOf<V>* out,
                   const OddMatrix<LaneOf<V>>& shared_matrix, std::size_t begin, std::size_t end,
                   LaneOf<V> factor) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  const OddMatrix<LaneOf<V>> matrix = shared_matrix;
  const V scale = broadcast<V>(factor);
  LaneOf<V>* last = out + matrix.rows * matrix.columns - (kLanes - 1);
  for (std::size_t column = 0; column < matrix.columns; ++column) {
    for (std::size_t tile = begin; tile < end; ++tile) {
      const Cx<V> bins = load_block<V>(tiles + tile * matrix.tile_stride + matrix.outputs[column]);
      const std::size_t k = column * matrix.rows + tile_start(tile, matrix.rows / 2 + 1, kLanes);
      const V re = bins.re * scale;
      const V mirrored = Reverse(hn::DFromV<V>(), mul_add(bins.im, scale, re));
      store(neg_mul_add(bins.im, scale, re), out + k);
      if (HWY_LIKELY(k != 0)) {
        store(mirrored, last - k);
      } else {
        LaneOf<V> lanes[kLanes];  // bin 0 has no mirror image
        store(mirrored, lanes);
        std::copy_n(lanes, kLanes - 1, last);
      }
    }
  }
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
