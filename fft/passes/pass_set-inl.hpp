// Which loops are compiled for a number type. Each costs build time, so wide radices come only
// where there are registers for them.
#if defined(PRISMFFT_PASSES_PASS_SET_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_PASSES_PASS_SET_INL
#undef PRISMFFT_PASSES_PASS_SET_INL
#else
#define PRISMFFT_PASSES_PASS_SET_INL
#endif

#include "fft/passes/fixed_transform-inl.hpp"
#include "fft/passes/lone_butterfly-inl.hpp"
#include "fft/passes/prime_pass-inl.hpp"

namespace prismfft::detail::HWY_NAMESPACE {

// Compiled apart, in fft/loops.
template <typename T>
const LoopSet<T>& vector_loop_set();

template <typename V, std::size_t... kRadices>
constexpr void add_radices(PassSet<LaneOf<V>>& set) {
  ((set.radix[kRadices] = {radix_pass<V, kRadices, PassKind::from_interleaved>,
                           radix_pass<V, kRadices, PassKind::leaf>,
                           radix_pass<V, kRadices, PassKind::middle>,
                           radix_pass<V, kRadices, PassKind::to_interleaved>}),
   ...);
}

template <typename V, std::size_t... kPrimes>
constexpr void add_primes(PassSet<LaneOf<V>>& set) {
  ((set.radix[kPrimes] = {prime_pass<V, kPrimes, PassKind::from_interleaved>,
                          prime_pass<V, kPrimes, PassKind::leaf>,
                          prime_pass<V, kPrimes, PassKind::middle>,
                          prime_pass<V, kPrimes, PassKind::to_interleaved>}),
   ...);
}

template <typename V, std::size_t kRows>
constexpr void add_turn(PassSet<LaneOf<V>>& set) {
  set.radix[kRows].turn = {turn_pass<V, kRows, false>, turn_pass<V, kRows, true>};
}

/// As square a matrix as the size allows, on the widest vectors that it fills.
template <typename T, std::size_t kMostLanes, std::size_t kLog>
constexpr void add_whole(PassSet<T>& set) {
  constexpr bool kPlain = kMostLanes == 1;
  constexpr std::size_t kColumns = kPlain ? 1 : std::size_t{1} << (kLog / 2);
  constexpr std::size_t kRows = (std::size_t{1} << kLog) / kColumns;
  constexpr std::size_t kLanes = std::min(kColumns, kMostLanes);
  if constexpr (kPlain) {
    set.whole[kLog - 1] = {
        kRows, {}, 1, {whole_transform<T, kRows, 1, false>, whole_transform<T, kRows, 1, true>}};
  } else if constexpr (kLanes * sizeof(T) >= 16 && kColumns <= 2 * kMostLanes) {
    using V = Vector<T, kLanes>;
    set.whole[kLog - 1] = {
        kRows,
        {kColumns},
        kLanes,
        {whole_transform<V, kRows, kColumns, false>, whole_transform<V, kRows, kColumns, true>}};
  }
}

template <typename V, std::size_t... kLogs>
constexpr void add_wholes(PassSet<LaneOf<V>>& set) {
  (add_whole<LaneOf<V>, kLanesOf<V>, kLogs>(set), ...);
}

template <typename V, std::size_t... kRadices>
constexpr void add_fixed(PassSet<LaneOf<V>>& set) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  set.whole[std::countr_zero((kLanes * ... * kRadices)) - 1] = {
      kLanes,
      {kRadices...},
      kLanes,
      {fixed_transform<V, false, kRadices...>, fixed_transform<V, true, kRadices...>}};
}

template <typename V>
constexpr PassSet<LaneOf<V>> make_pass_set() {
  constexpr std::size_t kLanes = kLanesOf<V>;
  constexpr bool kRoomy = kLanes > 1 && (HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_NEON);
  PassSet<LaneOf<V>> set;
  set.lanes = kLanes;
  set.registers = kRoomy ? 32 : 16;
  set.turn_blocks = {turn_blocks<V, false>, turn_blocks<V, true>};
  set.lone_butterfly = {lone_butterfly<V, false>, lone_butterfly<V, true>};
  set.scale = scale_blocks<V>;
  if constexpr (kLanes == 1) {
    set.loops = scalar_loop_set<V>;
  } else {
    set.loops = vector_loop_set<LaneOf<V>>;
  }
  add_primes<V, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61>(set);
  add_radices<V, 1, 2, 3, 4, 5, 7, 8, 11, 13>(set);
  if constexpr (kRoomy || sizeof(V) >= 32) add_radices<V, 6, 9, 10>(set);
  if constexpr (kRoomy) add_radices<V, 12, 15, 16>(set);
  if constexpr (kLanes == 1) {
    add_wholes<V, 1, 2, 3>(set);
  } else {
    add_wholes<V, 2, 3, 4, 5, 6>(set);
    if constexpr (kRoomy) {
      add_wholes<V, 7, 8>(set);
    } else if constexpr (sizeof(V) == 32) {
      if constexpr (kLanes == 8) add_wholes<V, 7>(set);
      add_fixed<V, 8, 4>(set);
      add_fixed<V, 8, 8>(set);
      add_fixed<V, 8, 4, 4>(set);
      add_fixed<V, 8, 8, 4>(set);
    }
    add_turn<V, kLanes>(set);
    if constexpr (kLanes <= (kRoomy ? 8 : 4)) add_turn<V, 2 * kLanes>(set);
    if constexpr (kLanes == 2) add_turn<V, 8>(set);
  }
  return set;
}

/// Null for the portable target, which the scalar set serves.
template <typename T>
const PassSet<T>* vector_pass_set() {
  if constexpr (HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128) {
    return nullptr;
  } else {
    static constexpr PassSet<T> kSet = make_pass_set<Vector<T>>();
    return &kSet;
  }
}

}  // namespace prismfft::detail::HWY_NAMESPACE

#endif
