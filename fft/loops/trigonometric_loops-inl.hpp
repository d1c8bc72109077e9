// The pointwise loops that make cosine and sine transforms of Fourier transforms. N is Sweep::size.
#if defined(PRISMFFT_LOOPS_TRIGONOMETRIC_LOOPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_LOOPS_TRIGONOMETRIC_LOOPS_INL
#undef PRISMFFT_LOOPS_TRIGONOMETRIC_LOOPS_INL
#else
#define PRISMFFT_LOOPS_TRIGONOMETRIC_LOOPS_INL
#endif

#include "fft/loops/access-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

/// Type 1: the 2 N reals that are even or odd about 0 and N, in N - 1 items.
template <bool kSine>
struct ExtendReals : LoopDefaults {
  template <typename A>
  static PRISMFFT_INLINE void ends(const Sweep<typename A::T>& s) {
    for (const std::size_t i : {std::size_t{0}, s.size}) {
      A::put(s.out, i, kSine ? constant<typename A::V>(0) : times(A::real(s.in, i), s.edge));
    }
  }
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t i) {
    const auto x = A::real(s.in, kSine ? i : i + 1);
    A::put(s.out, i + 1, x);
    A::put_down(s.out, 2 * s.size - 1 - i, negated_if<kSine>(x));
  }
};

/// The real parts of points 0 to N, or the imaginary parts of 1 to N - 1, in N - 1 items.
template <bool kSine>
struct TakePart : LoopDefaults {
  template <typename A>
  static PRISMFFT_INLINE void ends(const Sweep<typename A::T>& s) {
    if constexpr (!kSine) {
      for (const std::size_t k : {std::size_t{0}, s.size}) {
        A::put(s.out, k, times(A::real(s.in, 2 * k), s.edge));
      }
    }
  }
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t i) {
    const auto point = A::point(s.in, i + 1);
    A::put(s.out, kSine ? i : i + 1, times(kSine ? point.im : point.re, s.scale));
  }
};

// Types 2 and 3, in N / 2 items each. The sine transform negates every other sample, and has its
// coefficients backwards.

/// The even samples, and then the odd ones backwards.
template <bool kSine>
struct UnzipSamples : LoopDefaults {
  template <typename A>
  static PRISMFFT_INLINE void ends(const Sweep<typename A::T>& s) {
    if (s.size % 2 == 1) A::put(s.out, s.size / 2, A::real(s.in, s.size - 1));
  }
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t i) {
    const auto pair = A::point(s.in, i);
    A::put(s.out, i, pair.re);
    A::put_down(s.out, s.size - 1 - i, negated_if<kSine>(pair.im));
  }
};

template <bool kSine>
struct ZipSamples : LoopDefaults {
  template <typename A>
  static PRISMFFT_INLINE void ends(const Sweep<typename A::T>& s) {
    if (s.size % 2 == 1) A::put(s.out, s.size - 1, A::real(s.in, s.size / 2));
  }
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t i) {
    const auto odd = negated_if<kSine>(A::real_down(s.in, s.size - 1 - i));
    A::put(s.out, i, Cx<typename A::V>{A::real(s.in, i), odd});
  }
};

/// C[k] - i C[N - k] is bin k times the table's root.
template <bool kSine>
struct BinsToCosines : LoopDefaults {
  template <typename A>
  static PRISMFFT_INLINE void ends(const Sweep<typename A::T>& s) {
    A::put(s.out, kSine ? s.size - 1 : 0, times(A::real(s.in, 0), s.edge));
  }
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t i) {
    const auto product = A::point(s.in, i + 1) * A::root(s.table, i);
    const auto low = times(product.re, s.scale);
    const auto high = times(product.im, -s.scale);
    A::put(s.out, kSine ? i : i + 1, kSine ? high : low);
    A::put_down(s.out, s.size - (kSine ? 2 : 1) - i, kSine ? low : high);
  }
};

template <bool kSine>
struct CosinesToBins : LoopDefaults {
  template <typename A>
  static PRISMFFT_INLINE void ends(const Sweep<typename A::T>& s) {
    using V = typename A::V;
    A::put(s.out, 0, Cx<V>{times(A::real(s.in, kSine ? s.size - 1 : 0), s.edge), constant<V>(0)});
  }
  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t i) {
    using V = typename A::V;
    const V front = A::real(s.in, kSine ? i : i + 1);
    const V back = A::real_down(s.in, s.size - (kSine ? 2 : 1) - i);
    const Cx<V> product = (kSine ? Cx<V>{back, front} : Cx<V>{front, back}) * A::root(s.table, i);
    A::put(s.out, i + 1, Cx<V>{times(product.re, s.scale), times(product.im, -s.scale)});
  }
};

// Type 4, on N pairs of reals in N items. The sine transform has its samples backwards, and negates
// every other coefficient.

/// The even samples as real parts and the odd ones backwards as imaginary parts, times a root.
template <bool kSine>
struct FoldSamples : LoopDefaults {
  static constexpr LaneOrder kOrder = LaneOrder::permuted;

  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t k) {
    const Cx<typename A::V> point{A::point(s.in, k).re, A::point_down(s.in, s.size - 1 - k).im};
    A::put(s.out, k, (kSine ? swapped(point) : point) * A::root(s.table, k));
  }
};

template <bool kSine>
struct UnfoldBins : LoopDefaults {
  static constexpr LaneOrder kOrder = LaneOrder::permuted;

  template <typename A>
  static PRISMFFT_INLINE void at(const Sweep<typename A::T>& s, std::size_t k) {
    const std::size_t mirror = s.size - 1 - k;
    const auto even = (A::point(s.in, k) * A::root(s.table, k)).re;
    const auto odd = (A::point_down(s.in, mirror) * A::root_down(s.table, mirror)).im;
    A::put(s.out, k,
           Cx<typename A::V>{times(even, s.scale), times(odd, kSine ? s.scale : -s.scale)});
  }
};

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
