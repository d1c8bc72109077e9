// One vocabulary for every number that an algorithm runs on: float or double (the scalar form),
// Counted (operation counts) and a Highway vector (the vector form).
//
// Like every *-inl.hpp here, this is compiled once for each instruction set, so its guard toggles.
#if defined(PRISMFFT_SIMD_NUMBER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_SIMD_NUMBER_INL
#undef PRISMFFT_SIMD_NUMBER_INL
#else
#define PRISMFFT_SIMD_NUMBER_INL
#endif

#include <hwy/highway.h>

#include <cstddef>
#include <type_traits>

#include "fft/count/counted.hpp"

// Butterflies are written as loops over arrays, which stay in registers only if all is inlined.
#ifndef PRISMFFT_INLINE
#define PRISMFFT_INLINE inline __attribute__((always_inline))
#define PRISMFFT_INLINE_LAMBDA __attribute__((always_inline))
#define PRISMFFT_UNROLL _Pragma("GCC unroll 64")
#endif

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <typename V>
concept Plain = std::is_floating_point_v<V> || std::is_same_v<V, Counted>;

template <typename V>
struct NumberTraits {
  using Lane = hn::TFromV<V>;
  using Constant = Lane;
  static constexpr std::size_t kLanes = hn::MaxLanes(hn::DFromV<V>());
};
template <Plain V>
struct NumberTraits<V> {
  using Lane = V;
  using Constant = Twiddle<V>;
  static constexpr std::size_t kLanes = 1;
};

/// What arrays of V are made of.
template <typename V>
using LaneOf = typename NumberTraits<V>::Lane;
/// What V's twiddle tables are made of.
template <typename V>
using ConstantOf = typename NumberTraits<V>::Constant;
template <typename V>
inline constexpr std::size_t kLanesOf = NumberTraits<V>::kLanes;

/// The widest vector of T, or the widest with at most kMost lanes.
template <typename T, std::size_t kMost = 64>
using Vector = hn::Vec<hn::CappedTag<T, kMost>>;

template <typename V>
PRISMFFT_INLINE V broadcast(ConstantOf<V> value) {
  if constexpr (Plain<V>) {
    return V(value);
  } else {
    return hn::Set(hn::DFromV<V>(), value);
  }
}

template <typename V>
PRISMFFT_INLINE V constant(double value) {
  return broadcast<V>(static_cast<ConstantOf<V>>(value));
}

template <typename V>
PRISMFFT_INLINE V load(const LaneOf<V>* from) {
  if constexpr (Plain<V>) {
    return *from;
  } else {
    return hn::LoadU(hn::DFromV<V>(), from);
  }
}

template <typename V>
PRISMFFT_INLINE void store(V value, LaneOf<V>* to) {
  if constexpr (Plain<V>) {
    *to = value;
  } else {
    hn::StoreU(value, hn::DFromV<V>(), to);
  }
}

template <typename V>
PRISMFFT_INLINE V negate(V value) {
  if constexpr (Plain<V>) {
    return -value;
  } else {
    return hn::Neg(value);
  }
}

/// a * b + c
template <typename V>
PRISMFFT_INLINE V mul_add(V a, V b, V c) {
  if constexpr (Plain<V>) {
    return a * b + c;
  } else {
    return hn::MulAdd(a, b, c);
  }
}

/// a * b - c
template <typename V>
PRISMFFT_INLINE V mul_sub(V a, V b, V c) {
  if constexpr (Plain<V>) {
    return a * b - c;
  } else {
    return hn::MulSub(a, b, c);
  }
}

/// c - a * b
template <typename V>
PRISMFFT_INLINE V neg_mul_add(V a, V b, V c) {
  if constexpr (Plain<V>) {
    return c - a * b;
  } else {
    return hn::NegMulAdd(a, b, c);
  }
}

/// A complex number of any number type. An array of Cx<float> is interleaved complex data; an
/// array of Cx<vector> is blocks of real parts and imaginary parts.
template <typename V>
struct Cx {
#if HWY_TARGET == HWY_NEON
  // NEON vectors have a constructor, which GCC cannot inline into an implicit one.
  PRISMFFT_INLINE Cx() {}
  PRISMFFT_INLINE Cx(V real, V imaginary) : re(real), im(imaginary) {}
#endif
  V re;
  V im;
};

template <typename V>
PRISMFFT_INLINE Cx<V> operator+(Cx<V> a, Cx<V> b) {
  return {a.re + b.re, a.im + b.im};
}

template <typename V>
PRISMFFT_INLINE Cx<V> operator-(Cx<V> a, Cx<V> b) {
  return {a.re - b.re, a.im - b.im};
}

template <typename V>
PRISMFFT_INLINE Cx<V> operator*(Cx<V> a, Cx<V> b) {
  return {neg_mul_add(a.im, b.im, a.re * b.re), mul_add(a.im, b.re, a.re * b.im)};
}

template <typename V>
PRISMFFT_INLINE Cx<V> scaled(Cx<V> a, V factor) {
  return {a.re * factor, a.im * factor};
}

/// a + i b
template <typename V>
PRISMFFT_INLINE Cx<V> plus_i(Cx<V> a, Cx<V> b) {
  return {a.re - b.im, a.im + b.re};
}

/// a - i b
template <typename V>
PRISMFFT_INLINE Cx<V> minus_i(Cx<V> a, Cx<V> b) {
  return {a.re + b.im, a.im - b.re};
}

/// Swapping the parts before and after a forward transform gives the unscaled inverse.
template <typename V>
PRISMFFT_INLINE Cx<V> swapped(Cx<V> a) {
  return {a.im, a.re};
}

/// The (re, im) pair at `from` in every lane.
template <typename V>
PRISMFFT_INLINE Cx<V> broadcast_complex(const ConstantOf<V>* from) {
  return {broadcast<V>(from[0]), broadcast<V>(from[1])};
}

/// A block: a number's real parts, then its imaginary parts.
template <typename V>
PRISMFFT_INLINE Cx<V> load_block(const LaneOf<V>* from) {
  return {load<V>(from), load<V>(from + kLanesOf<V>)};
}

/// A block of a twiddle table, which for the counting number holds doubles.
template <typename V>
PRISMFFT_INLINE Cx<V> load_twiddles(const ConstantOf<V>* from) {
  if constexpr (Plain<V>) {
    return broadcast_complex<V>(from);
  } else {
    return load_block<V>(from);
  }
}

template <typename V>
PRISMFFT_INLINE void store_block(Cx<V> value, LaneOf<V>* to) {
  store(value.re, to);
  store(value.im, to + kLanesOf<V>);
}

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
