// Two ways to fill vectors, so that a pointwise loop is written once for lines and for tiles.
// Indices count reals or complex points. A name with `down` runs backwards from its index.
#if defined(PRISMFFT_LOOPS_ACCESS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_LOOPS_ACCESS_INL
#undef PRISMFFT_LOOPS_ACCESS_INL
#else
#define PRISMFFT_LOOPS_ACCESS_INL
#endif

#include "fft/loops/loop_set.hpp"
#include "fft/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

/// One element of each line of a tile. With a plain number, that is one element of one line.
template <typename Number>
struct Across {
  using V = Number;
  using T = LaneOf<V>;
  using Table = const ConstantOf<V>*;
  using Single = Across;
  static constexpr std::size_t kStep = 1;
  static constexpr std::size_t kWidth = kLanesOf<V>;

  static PRISMFFT_INLINE V real(const T* line, std::size_t i) { return load<V>(line + i * kWidth); }
  static PRISMFFT_INLINE V real_down(const T* line, std::size_t i) { return real(line, i); }
  static PRISMFFT_INLINE Cx<V> point(const T* line, std::size_t k) {
    return load_block<V>(line + 2 * k * kWidth);
  }
  static PRISMFFT_INLINE Cx<V> point_down(const T* line, std::size_t k) { return point(line, k); }
  static PRISMFFT_INLINE Cx<V> root(Table table, std::size_t k) {
    return broadcast_complex<V>(table + 2 * k);
  }
  static PRISMFFT_INLINE Cx<V> root_down(Table table, std::size_t k) { return root(table, k); }

  static PRISMFFT_INLINE void put(T* line, std::size_t i, V x) { store(x, line + i * kWidth); }
  static PRISMFFT_INLINE void put_down(T* line, std::size_t i, V x) { put(line, i, x); }
  static PRISMFFT_INLINE void put(T* line, std::size_t k, Cx<V> z) {
    store_block(z, line + 2 * k * kWidth);
  }
  static PRISMFFT_INLINE void put_down(T* line, std::size_t k, Cx<V> z) { put(line, k, z); }
};

enum class LaneOrder {
  natural,   ///< for a loop that matches points with reals
  permuted,  ///< as load_interleaved() leaves them, which saves the dearest shuffles
  streamed,  ///< the same in whole vectors only, so that more cache misses fit the queues
};

/// Consecutive elements of one line.
template <typename Number, LaneOrder kOrder>
struct Along {
  using V = Number;
  using T = LaneOf<V>;
  using Single = Across<T>;
  using Narrower =
      std::conditional_t<(sizeof(V) > 16), Along<Vector<T, 16 / sizeof(T)>, kOrder>, Single>;
  static constexpr std::size_t kStep = kLanesOf<V>;

  static PRISMFFT_INLINE V real(const T* line, std::size_t i) { return load<V>(line + i); }
  static PRISMFFT_INLINE V real_down(const T* line, std::size_t i) {
    return Reverse(hn::DFromV<V>(), real(line, i + 1 - kStep));
  }
  static PRISMFFT_INLINE Cx<V> point(const T* line, std::size_t k) {
    if constexpr (kInOrder) return load_in_order<V>(line + 2 * k);
    return load_interleaved<V>(line + 2 * k);
  }
  static PRISMFFT_INLINE Cx<V> point_down(const T* line, std::size_t k) {
    if constexpr (kReversesByBlocks) {
      const T* last = line + 2 * k + 2 - kBlock;
      return deinterleaved(Cx<V>{flip_blocks(load_blocks<V>(last, -kBlock)),
                                 flip_blocks(load_blocks<V>(last - 2 * kBlock, -kBlock))});
    } else {
      return reversed(point(line, k + 1 - kStep));
    }
  }
  static PRISMFFT_INLINE Cx<V> root(const T* table, std::size_t k) { return point(table, k); }
  static PRISMFFT_INLINE Cx<V> root_down(const T* table, std::size_t k) {
    return point_down(table, k);
  }

  static PRISMFFT_INLINE void put(T* line, std::size_t i, V x) { store(x, line + i); }
  static PRISMFFT_INLINE void put_down(T* line, std::size_t i, V x) {
    put(line, i + 1 - kStep, Reverse(hn::DFromV<V>(), x));
  }
  static PRISMFFT_INLINE void put(T* line, std::size_t k, Cx<V> z) {
    kInOrder ? store_in_order(z, line + 2 * k) : store_interleaved(z, line + 2 * k);
  }
  static PRISMFFT_INLINE void put_down(T* line, std::size_t k, Cx<V> z) {
    if constexpr (kReversesByBlocks) {
      const hn::DFromV<V> d;
      const hn::Half<hn::DFromV<V>> half;
      T* to = line + 2 * k + 2 - kBlock;
      const V first = flip_blocks(InterleaveLower(d, z.re, z.im));
      const V second = flip_blocks(InterleaveUpper(d, z.re, z.im));
      StoreU(LowerHalf(half, first), half, to);
      StoreU(UpperHalf(half, first), half, to - kBlock);
      StoreU(LowerHalf(half, second), half, to - 2 * kBlock);
      StoreU(UpperHalf(half, second), half, to - 3 * kBlock);
    } else {
      put(line, k + 1 - kStep, reversed(z));
    }
  }

 private:
  static constexpr bool kInOrder = kOrder == LaneOrder::natural;
  /// Moving 128 bits at a time takes no shuffle across them, and splits fewer cache lines.
  static constexpr bool kReversesByBlocks = kOrder == LaneOrder::permuted && sizeof(V) == 32;
  static constexpr std::ptrdiff_t kBlock = 16 / sizeof(T);

  /// Reverses the points inside each block.
  static PRISMFFT_INLINE V flip_blocks(V points) {
    if constexpr (sizeof(T) == 4) {
      return Shuffle1032(points);
    } else {
      return points;
    }
  }
};

/// A factor of one is no operation to count.
template <typename V, typename Constant>
PRISMFFT_INLINE V times(V value, Constant factor) {
  if (std::is_same_v<V, Counted> && factor == 1) return value;
  return value * broadcast<V>(factor);
}

template <typename V, typename Constant>
PRISMFFT_INLINE Cx<V> times(Cx<V> value, Constant factor) {
  return {times(value.re, factor), times(value.im, factor)};
}

template <bool kNegated, typename V>
PRISMFFT_INLINE V negated_if(V value) {
  return kNegated ? negate(value) : value;
}

/// A loop has at<Access>(sweep, item), and takes these where it has nothing else to say.
struct LoopDefaults {
  static constexpr LaneOrder kOrder = LaneOrder::natural;

  template <typename Access>
  static PRISMFFT_INLINE void ends(const Sweep<typename Access::T>& /*sweep*/) {}
};

template <typename Loop, typename Access>
PRISMFFT_INLINE void run_items(const Sweep<typename Access::T>& sweep, std::size_t item,
                               std::size_t end) {
  for (; item + Access::kStep <= end; item += Access::kStep) Loop::template at<Access>(sweep, item);
  if constexpr (Access::kStep > 1) run_items<Loop, typename Access::Narrower>(sweep, item, end);
}

template <typename Loop, typename Access>
void run_loop(const Sweep<typename Access::T>& shared_sweep, std::size_t begin, std::size_t end) {
  const Sweep<typename Access::T> sweep = shared_sweep;  // vector stores could alias the original
  if (begin == 0) Loop::template ends<typename Access::Single>(sweep);
  run_items<Loop, Access>(sweep, begin, end);
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
