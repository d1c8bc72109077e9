// The loops that move data across lanes: see Turn in pass_set.hpp.
#if defined(PRISMFFT_PASSES_TURN_PASS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_PASSES_TURN_PASS_INL
#undef PRISMFFT_PASSES_TURN_PASS_INL
#else
#define PRISMFFT_PASSES_TURN_PASS_INL
#endif

#include <algorithm>

#include "fft/passes/radix_pass-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

template <bool kInverse, typename V>
PRISMFFT_INLINE Cx<V> swapped_if(Cx<V> value) {
  return kInverse ? swapped(value) : value;
}

/// base * (1 + steps), from one point and one block: a table a lane's count smaller than a full
/// one. The steps are small, so the product loses almost no accuracy.
template <typename V>
PRISMFFT_INLINE Cx<V> twiddle_of_lanes(const ConstantOf<V>* base, const ConstantOf<V>* steps) {
  const Cx<V> w = broadcast_complex<V>(base);
  if constexpr (Plain<V>) {
    return w;
  } else {
    const Cx<V> step = load_block<V>(steps);
    return {mul_add(w.re, step.re, neg_mul_add(w.im, step.im, w.re)),
            mul_add(w.re, step.im, mul_add(w.im, step.re, w.im))};
  }
}

/// A tile of interleaved input, with its parts swapped for the inverse.
template <typename V, bool kInverse, typename Rows>
struct TileRows {
  const Rows& rows;

  PRISMFFT_INLINE Cx<V> at(std::size_t row) const {
    return swapped_if<kInverse>(load_interleaved<V>(rows[row]));
  }
  PRISMFFT_INLINE void pair(std::size_t i, std::size_t j, Cx<V>* y) const {
    sum_and_difference(at(i), at(j), y);
  }
};

/// From L rows with a column in each lane to L columns with a row in each lane.
template <typename V>
PRISMFFT_INLINE void turn_square(const Cx<V>* rows, Cx<V>* columns) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  V re[kLanes];
  V im[kLanes];
  PRISMFFT_UNROLL
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    re[lane] = rows[point_in<V>(lane)].re;
    im[lane] = rows[point_in<V>(lane)].im;
  }
  transpose(re);
  transpose(im);
  PRISMFFT_UNROLL
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    columns[point_in<V>(lane)] = {re[lane], im[lane]};
}

/// Turns a square and stores its columns at their positions, which the inverse reads backwards.
/// With a base for each part, every address is used once, and costs no instruction of its own.
template <bool kInverse, typename V>
PRISMFFT_INLINE void store_turned(const Cx<V>* rows, Cx<LaneOf<V>*> out,
                                  const std::uint32_t* positions) {
  Cx<V> columns[kLanesOf<V>];
  turn_square(rows, columns);
  PRISMFFT_UNROLL
  for (std::size_t i = 0; i < kLanesOf<V>; ++i) {
    const std::size_t position = *(kInverse ? positions - i : positions + i);
    store(columns[i].re, out.re + position);
    store(columns[i].im, out.im + position);
  }
}

template <typename V, bool kInverse>
PRISMFFT_INLINE Cx<LaneOf<V>*> parts_of(LaneOf<V>* blocks) {
  return swapped_if<kInverse>(Cx<LaneOf<V>*>{blocks, opaque(blocks + kLanesOf<V>)});
}

template <bool kInverse, typename T>
PRISMFFT_INLINE const std::uint32_t* positions_from(const Turn<T>& turn, std::size_t column) {
  return turn.positions + (kInverse ? turn.columns - column : column);
}

/// The butterfly down one tile and its twiddles. A small table can have the inverse's scale in it.
template <std::size_t kRows, bool kInverse, bool kScaledTable, typename V, typename Rows>
PRISMFFT_INLINE void transform_tile(const Rows& rows,
                                    [[maybe_unused]] const ConstantOf<V>* twiddles, V inverse_scale,
                                    Cx<V>* y) {
  butterfly<kRows>(TileRows<V, kInverse, Rows>{rows}, y);
  PRISMFFT_UNROLL
  for (std::size_t row = 0; row < kRows; ++row) {
    if constexpr (!Plain<V>) {  // a plain number is only ever in column 0, whose twiddles are 1
      if (row > 0) y[row] = y[row] * load_block<V>(twiddles + (row - 1) * 2 * kLanesOf<V>);
    }
    if (kInverse && (row == 0 || Plain<V> || !kScaledTable)) y[row] = scaled(y[row], inverse_scale);
  }
}

template <typename V, std::size_t kRows, bool kInverse>
void turn_pass(const LaneOf<V>* in, LaneOf<V>* out, const Turn<LaneOf<V>>& shared_turn,
               std::size_t begin, std::size_t end) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  const Turn<LaneOf<V>> turn = shared_turn;  // vector stores could alias the original
  const auto row = static_cast<std::ptrdiff_t>(2 * turn.columns);
  const ConstantOf<V>* twiddles = turn.twiddles + begin * (kRows - 1) * 2 * kLanes;
  const V inverse_scale = broadcast<V>(turn.inverse_scale);
  // The whole tiles, and then the last one if it overlaps them.
  for (std::size_t tile = begin, count = 0; tile < end; tile += count) {
    const std::size_t column = tile_start(tile, turn.columns, kLanes);
    count = std::min(end - tile, (turn.columns - column) / kLanes);
    const LaneOf<V>* from = in + 2 * column;
    const std::uint32_t* positions = positions_from<kInverse>(turn, column);
    for (const LaneOf<V>* stop = from + count * 2 * kLanes; from != stop; from += 2 * kLanes) {
      Cx<V> y[kRows];
      transform_tile<kRows, kInverse, false>(RowAddresses<const LaneOf<V>, kRows>{from, row},
                                             twiddles, inverse_scale, y);
      PRISMFFT_UNROLL
      for (std::size_t square = 0; square < kRows / kLanes; ++square) {
        store_turned<kInverse>(y + square * kLanes,
                               parts_of<V, kInverse>(out + square * turn.tile_stride), positions);
      }
      twiddles += (kRows - 1) * 2 * kLanes;
      positions = opaque(kInverse ? positions - kLanes : positions + kLanes);
    }
  }
}

template <typename V, bool kInverse>
void turn_blocks(const LaneOf<V>* in, LaneOf<V>* out, const Turn<LaneOf<V>>& shared_turn,
                 std::size_t tile) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  const Turn<LaneOf<V>> turn = shared_turn;
  const std::uint32_t* positions =
      positions_from<kInverse>(turn, tile_start(tile, turn.columns, kLanes));
  const ConstantOf<V>* tile_twiddles = turn.tile_twiddles + 2 * tile * turn.rows;
  for (std::size_t next = 0; next < turn.rows; next += kLanes, out += turn.tile_stride) {
    const std::size_t top = std::min(next, turn.rows - kLanes);
    const std::uint32_t* offsets = opaque(turn.row_offsets + top);
    const ConstantOf<V>* of_tile = opaque(tile_twiddles + 2 * top);
    const ConstantOf<V>* of_lanes = opaque(turn.lane_steps + top * 2 * kLanes);
    Cx<V> y[kLanes];
    PRISMFFT_UNROLL
    for (std::size_t row = 0; row < kLanes; ++row) {
      const Cx<V> twiddle = twiddle_of_lanes<V>(of_tile + 2 * row, of_lanes + row * 2 * kLanes);
      y[row] = swapped_if<kInverse>(load_block<V>(in + offsets[row])) * twiddle;
      if (kInverse) y[row] = scaled(y[row], broadcast<V>(turn.inverse_scale));
    }
    store_turned<kInverse>(y, parts_of<V, kInverse>(out), opaque(positions));
  }
}

/// A whole transform of kRows x kColumns points in straight-line code, without scratch.
template <typename V, std::size_t kRows, std::size_t kColumns, bool kInverse>
void whole_transform(const LaneOf<V>* in, LaneOf<V>* out, const ConstantOf<V>* twiddles,
                     ConstantOf<V> inverse_scale) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  Cx<V> turned[kRows / kLanes][kColumns];
  for (std::size_t column = 0; column < kColumns; column += kLanes) {
    Cx<V> y[kRows];
    transform_tile<kRows, kInverse, true>(
        reinterpret_cast<const LaneOf<V>(*)[2 * kColumns]>(in + 2 * column),
        twiddles + (kRows - 1) * 2 * column, broadcast<V>(inverse_scale), y);
    PRISMFFT_UNROLL
    for (std::size_t square = 0; square < kRows / kLanes; ++square) {
      turn_square(y + square * kLanes, turned[square] + column);
    }
  }
  for (std::size_t square = 0; square < kRows / kLanes; ++square) {
    Cx<V> y[kColumns];
    butterfly<kColumns>(Values<V>{turned[square]}, y);
    PRISMFFT_UNROLL
    for (std::size_t k = 0; k < kColumns; ++k) {
      store_interleaved(swapped_if<kInverse>(y[k]), out + 2 * (k * kRows + square * kLanes));
    }
  }
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
