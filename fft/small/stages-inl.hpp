// See SmallSet::Stages and SmallSet::block.
#if defined(PRISMFFT_SMALL_STAGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_SMALL_STAGES_INL
#undef PRISMFFT_SMALL_STAGES_INL
#else
#define PRISMFFT_SMALL_STAGES_INL
#endif

#include "fft/passes/turn_pass-inl.hpp"
#include "fft/small/small_set.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

/// The inputs of a butterfly of kRadix, or input 0 and then the others backwards.
template <typename V, std::size_t kRadix, PassKind kKind>
PRISMFFT_INLINE auto legs_from(const LaneOf<V>* first, std::ptrdiff_t leg, bool reversed) {
  const std::ptrdiff_t span = reversed ? static_cast<std::ptrdiff_t>(kRadix) * leg : 0;
  return Legs<V, kKind, Strided<const LaneOf<V>>>{
      {first + span, reversed ? -leg : leg}, -span, nullptr};
}

template <typename V, std::size_t kRows>
void stage_down(const LaneOf<V>* in, LaneOf<V>* blocks, std::size_t columns, bool reversed,
                const LaneOf<V>* twiddles, LaneOf<V> scale) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  constexpr std::size_t kTiles = tiles_in(kRows, kLanes);
  for (std::size_t next = 0; next < columns; next += kLanes, twiddles += (kRows - 1) * 2 * kLanes) {
    const std::size_t left = std::min(next, columns - kLanes);
    Cx<V> y[kRows];
    butterfly<kRows>(legs_from<V, kRows, PassKind::from_interleaved>(
                         in + 2 * left, static_cast<std::ptrdiff_t>(2 * columns), reversed),
                     y);
    y[0] = scaled(y[0], broadcast<V>(scale));
    PRISMFFT_UNROLL
    for (std::size_t row = 1; row < kRows; ++row) {
      y[row] = y[row] * load_block<V>(twiddles + (row - 1) * 2 * kLanes);
    }
    LaneOf<V>* to = blocks + left * 2 * kLanes;
    PRISMFFT_UNROLL
    for (std::size_t tile = 0; tile < kTiles; ++tile, to += columns * 2 * kLanes) {
      Cx<V> turned[kLanes];
      turn_square(y + tile_start(tile, kRows, kLanes), turned);
      PRISMFFT_UNROLL
      for (std::size_t i = 0; i < kLanes; ++i) store_block(turned[i], to + i * 2 * kLanes);
    }
  }
}

template <typename V, std::size_t kColumns>
void stage_across(const LaneOf<V>* blocks, LaneOf<V>* out, std::size_t rows, bool reversed) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  for (std::size_t next = 0; next < rows; next += kLanes, blocks += kColumns * 2 * kLanes) {
    butterfly<kColumns>(
        legs_from<V, kColumns, PassKind::leaf>(blocks, 2 * kLanes, reversed),
        Stores<V, true, Strided<LaneOf<V>>>{
            {out + 2 * std::min(next, rows - kLanes), static_cast<std::ptrdiff_t>(2 * rows)}});
  }
}

/// out = left x right, with eight sums in registers at a time.
template <typename V>
PRISMFFT_INLINE void multiply_blocks(const LaneOf<V>* left, std::ptrdiff_t left_stride,
                                     const LaneOf<V>* right, LaneOf<V>* out,
                                     std::ptrdiff_t out_stride) {
  constexpr std::ptrdiff_t kSide = kBlockSide;
  constexpr std::ptrdiff_t kLanes = kLanesOf<V>;
  constexpr std::ptrdiff_t kWidth = kSide / kLanes;
  for (std::ptrdiff_t top = 0; top < kSide; top += kLanes) {
    V sums[kSide];
    PRISMFFT_UNROLL
    for (std::ptrdiff_t n = 0; n < kSide; ++n) {
      PRISMFFT_UNROLL
      for (std::ptrdiff_t i = 0; i < kSide; ++i) {
        const V factor = broadcast<V>(left[(top + i / kWidth) * left_stride + n]);
        const V row = load<V>(right + n * kSide + i % kWidth * kLanes);
        sums[i] = n == 0 ? factor * row : mul_add(factor, row, sums[i]);
      }
    }
    PRISMFFT_UNROLL
    for (std::ptrdiff_t i = 0; i < kSide; ++i) {
      store(sums[i], out + (top + i / kWidth) * out_stride + i % kWidth * kLanes);
    }
  }
}

template <typename V>
void transform_block(const LaneOf<V>* in, std::ptrdiff_t in_stride, LaneOf<V>* out,
                     std::ptrdiff_t out_stride, const LaneOf<V>* left, const LaneOf<V>* right) {
  alignas(64) LaneOf<V> rows[kBlockSide * kBlockSide];
  multiply_blocks<V>(in, in_stride, right, rows, kBlockSide);
  multiply_blocks<V>(left, kBlockSide, opaque(rows), out, out_stride);
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
