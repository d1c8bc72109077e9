// Lines into the lanes of tiles and back, and the product of a small matrix with a tile.
#if defined(PRISMFFT_LOOPS_TILE_LOOPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_LOOPS_TILE_LOOPS_INL
#undef PRISMFFT_LOOPS_TILE_LOOPS_INL
#else
#define PRISMFFT_LOOPS_TILE_LOOPS_INL
#endif

#include <algorithm>

#include "fft/loops/loop_set.hpp"
#include "fft/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

/// Lines side by side go row by row, so that each piece of the array is touched once.
template <typename V, bool kComplex, bool kGathers>
void move_columns(const LaneOf<V>* from, LaneOf<V>* to, const TileMove<LaneOf<V>>& shared_move,
                  std::size_t tiles) {
  constexpr std::size_t kRowsAhead = 8;
  constexpr std::ptrdiff_t kPiece = (kComplex ? 2 : 1) * kLanesOf<V>;
  const TileMove<LaneOf<V>> move = shared_move;  // vector stores could alias the original
  const auto tile_stride = static_cast<std::ptrdiff_t>(move.tile_stride);
  const V scale = broadcast<V>(move.scale);
  for (std::size_t row = 0; row < move.rows; ++row) {
    const std::ptrdiff_t ahead = row + kRowsAhead < move.rows ? kRowsAhead * move.stride : 0;
    const LaneOf<V>* source =
        from + static_cast<std::ptrdiff_t>(row) * (kGathers ? move.stride : kPiece);
    LaneOf<V>* target = to + static_cast<std::ptrdiff_t>(row) * (kGathers ? kPiece : move.stride);
    for (std::size_t tile = 0; tile < tiles; ++tile) {
      __builtin_prefetch((kGathers ? source : target) + ahead, 0, 2);
      if constexpr (kComplex && kGathers) {
        store_block(load_in_order<V>(source), target);
      } else if constexpr (kComplex) {
        store_in_order(scaled(load_block<V>(source), scale), target);
      } else {
        store(kGathers ? load<V>(source) : load<V>(source) * scale, target);
      }
      source += kGathers ? kPiece : tile_stride;
      target += kGathers ? tile_stride : kPiece;
    }
  }
}

/// Consecutive lines go square by square. The last square of a line may overlap the one before.
template <typename V, bool kGathers>
void move_rows(const LaneOf<V>* from, LaneOf<V>* to, const TileMove<LaneOf<V>>& shared_move,
               std::size_t tiles) {
  constexpr std::ptrdiff_t kLanes = kLanesOf<V>;
  const TileMove<LaneOf<V>> move = shared_move;
  const auto rows = static_cast<std::ptrdiff_t>(move.rows);
  const auto tile_stride = static_cast<std::ptrdiff_t>(move.tile_stride);
  const V scale = broadcast<V>(move.scale);
  for (std::ptrdiff_t tile = 0; tile < static_cast<std::ptrdiff_t>(tiles); ++tile) {
    for (std::ptrdiff_t next = 0; next < rows; next += kLanes) {
      const std::ptrdiff_t top = std::min(next, rows - kLanes);
      const std::ptrdiff_t in_array = tile * kLanes * move.distance + top;
      const std::ptrdiff_t in_buffer = tile * tile_stride + top * kLanes;
      V square[kLanes];
      load_transposed(from + (kGathers ? in_array : in_buffer), kGathers ? move.distance : kLanes,
                      square);
      PRISMFFT_UNROLL
      for (std::ptrdiff_t i = 0; i < kLanes; ++i) {
        if constexpr (kGathers) {
          store(square[i], to + in_buffer + i * kLanes);
        } else {
          store(square[i] * scale, to + in_array + i * move.distance);
        }
      }
    }
  }
}

template <typename V, std::size_t kRows>
void matrix_product(const LaneOf<V>* in, LaneOf<V>* out, const ConstantOf<V>* matrix,
                    std::size_t columns) {
  V sums[kRows];
  PRISMFFT_UNROLL
  for (std::size_t row = 0; row < kRows; ++row) sums[row] = load<V>(in) * broadcast<V>(matrix[row]);
  for (std::size_t column = 1; column < columns; ++column) {
    const V x = load<V>(in + column * kLanesOf<V>);
    matrix += kRows;
    PRISMFFT_UNROLL
    for (std::size_t row = 0; row < kRows; ++row) {
      sums[row] = mul_add(x, broadcast<V>(matrix[row]), sums[row]);
    }
  }
  PRISMFFT_UNROLL
  for (std::size_t row = 0; row < kRows; ++row) store(sums[row], out + row * kLanesOf<V>);
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
