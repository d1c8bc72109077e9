// The pointwise loops of real transforms and convolutions. N is Sweep::size.
#if defined(PRISMFFT_LOOPS_FOURIER_LOOPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_LOOPS_FOURIER_LOOPS_INL
#undef PRISMFFT_LOOPS_FOURIER_LOOPS_INL
#else
#define PRISMFFT_LOOPS_FOURIER_LOOPS_INL
#endif

#include "fft/loops/access-inl.hpp"
#include "fft/passes/turn_pass-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

struct ScaleReals : LoopDefaults {
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t i) {
    A::put(s.out, i, times(A::real(s.in, i), s.scale));
  }
};

/// Points times the table's, or their conjugates, and the scale.
template <bool kConjugate>
struct MultiplyPoints : LoopDefaults {
  static constexpr LaneOrder kOrder = LaneOrder::permuted;

  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t k) {
    const auto product = swapped_if<kConjugate>(A::point(s.in, k)) * A::root(s.table, k);
    A::put(s.out, k, times(swapped_if<kConjugate>(product), s.scale));
  }
};

/// From bins a and b that mirror each other, with w = -i w^k times `half`: see Untangler.
template <bool kInverse, typename V>
PRISMFFT_INLINE std::array<Cx<V>, 2> untangled(Cx<V> a, Cx<V> b, Cx<V> w, V half) {
  const Cx<V> even{a.re + b.re, a.im - b.im};
  // Multiplying by w between two swaps multiplies by its conjugate.
  const Cx<V> odd = swapped_if<kInverse>(swapped_if<kInverse>(Cx<V>{a.re - b.re, a.im + b.im}) * w);
  return {Cx<V>{mul_add(half, even.re, odd.re), mul_add(half, even.im, odd.im)},
          Cx<V>{mul_sub(half, even.re, odd.re), neg_mul_add(half, even.im, odd.im)}};
}

/// N pairs in N / 2 items. They go outwards from the middle, which leaves the upper side aligned.
template <bool kInverse, bool kCompact>
struct UntangleBins : LoopDefaults {
  static constexpr LaneOrder kOrder = kCompact ? LaneOrder::streamed : LaneOrder::permuted;

  template <typename A>
  static PRISMFFT_INLINE void ends(const Sweep<typename A::T>& s) {
    using V = typename A::V;
    const V first = A::real(s.in, 0);
    const V second = A::real(s.in, kInverse ? 2 * s.size : 1);
    const Cx<V> both = times(Cx<V>{first + second, first - second}, s.edge);
    if constexpr (kInverse) {
      A::put(s.out, 0, both);
    } else {
      A::put(s.out, 0, Cx<V>{both.re, constant<V>(0)});
      A::put(s.out, s.size, Cx<V>{both.im, constant<V>(0)});
    }
  }
  template <typename A>
  static PRISMFFT_INLINE Cx<typename A::V> root(const Sweep<typename A::T>& s, std::size_t i) {
    if constexpr (kCompact) {
      const auto w = broadcast_complex<typename A::V>(s.table + 2 * (kSweepRun + i / kSweepRun));
      const auto step = A::root(s.table, i % kSweepRun);
      return {mul_add(w.re, step.re, neg_mul_add(w.im, step.im, w.re)),
              mul_add(w.re, step.im, mul_add(w.im, step.re, w.im))};
    } else {
      if (i <= last_tabled_untangling(s.size)) return A::root(s.table, i);
      return swapped(A::root_down(s.table, s.size / 2 - i));
    }
  }
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t i) {
    const std::size_t low = s.size / 2 - i;
    const auto bins = untangled<kInverse>(A::point_down(s.in, low), A::point(s.in, s.size - low),
                                          root<A>(s, i), broadcast<typename A::V>(s.scale));
    A::put_down(s.out, low, bins[0]);
    A::put(s.out, s.size - low, bins[1]);
  }
};

/// Reals get zero imaginary parts.
struct WidenReals : LoopDefaults {
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t i) {
    A::put(s.out, i, Cx<typename A::V>{A::real(s.in, i), constant<typename A::V>(0)});
  }
};

/// The whole spectrum of an odd N from its first half, in N / 2 items.
struct MirrorBins : LoopDefaults {
  static constexpr LaneOrder kOrder = LaneOrder::permuted;

  template <typename A>
  static PRISMFFT_INLINE void ends(const Sweep<typename A::T>& s) {
    WidenReals::at<A>(s, 0);
  }
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t i) {
    const auto bin = A::point(s.in, i + 1);
    A::put(s.out, i + 1, bin);
    A::put_down(s.out, s.size - 1 - i, Cx<typename A::V>{bin.re, negate(bin.im)});
  }
};

/// H[k] and H[N - k] are Re X[k] -+ Im X[k], in N / 2 items.
struct BinsToHartley : LoopDefaults {
  template <typename A>
  static PRISMFFT_INLINE void ends(const Sweep<typename A::T>& s) {
    ScaleReals::at<A>(s, 0);
  }
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t i) {
    const auto bin = times(A::point(s.in, i + 1), s.scale);
    A::put(s.out, i + 1, bin.re - bin.im);
    A::put_down(s.out, s.size - 1 - i, bin.re + bin.im);
  }
};

struct HartleyToBins : LoopDefaults {
  template <typename A>
  static PRISMFFT_INLINE void ends(const Sweep<typename A::T>& s) {
    using V = typename A::V;
    A::put(s.out, 0, Cx<V>{times(A::real(s.in, 0), s.scale), constant<V>(0)});
  }
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t i) {
    const auto front = A::real(s.in, i + 1);
    const auto back = A::real_down(s.in, s.size - 1 - i);
    A::put(s.out, i + 1, times(Cx<typename A::V>{back + front, back - front}, s.scale / 2));
  }
};

// Permutations, which go one element at a time: output i is input indices[i], scaled.

struct PickReals : LoopDefaults {
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t i) {
    A::put(s.out, i, times(A::real(s.in, s.indices[i]), s.scale));
  }
};

struct PickPoints : LoopDefaults {
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t k) {
    A::put(s.out, k, times(A::point(s.in, s.indices[k]), s.scale));
  }
};

struct PickWeighted : LoopDefaults {
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t i) {
    A::put(s.out, i, times(A::real(s.in, s.indices[i]), s.table[i] * s.scale));
  }
};

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
