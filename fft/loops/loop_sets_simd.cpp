#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fft/loops/loop_sets_simd.cpp"
#include <hwy/foreach_target.h>

#include <utility>

#include "fft/loops/fourier_loops-inl.hpp"
#include "fft/loops/odd_real_loops-inl.hpp"
#include "fft/loops/tile_loops-inl.hpp"
#include "fft/loops/trigonometric_loops-inl.hpp"

namespace prismfft::detail::HWY_NAMESPACE {

template <typename V, bool kAlong>
struct LoopsOn {
  template <typename Loop>
  static constexpr auto compiled() {
    if constexpr (kAlong) {
      return run_loop<Loop, Along<V, Loop::kOrder>>;
    } else {
      return run_loop<Loop, Across<V>>;
    }
  }
  template <template <bool> typename Loop>
  static constexpr std::array<typename Pointwise<LaneOf<V>>::Loop, 2> both() {
    return {compiled<Loop<false>>(), compiled<Loop<true>>()};
  }

  static constexpr Pointwise<LaneOf<V>> all() {
    using OneByOne = Across<std::conditional_t<kAlong, LaneOf<V>, V>>;
    return {
        .scale = compiled<ScaleReals>(),
        .multiply = both<MultiplyPoints>(),
        .untangle = {compiled<UntangleBins<false, false>>(), compiled<UntangleBins<true, false>>()},
        .untangle_compactly = {compiled<UntangleBins<false, true>>(),
                               compiled<UntangleBins<true, true>>()},
        .widen = compiled<WidenReals>(),
        .mirror_bins = compiled<MirrorBins>(),
        .bins_to_hartley = compiled<BinsToHartley>(),
        .hartley_to_bins = compiled<HartleyToBins>(),
        .pick_reals = run_loop<PickReals, OneByOne>,
        .pick_points = run_loop<PickPoints, OneByOne>,
        .pick_weighted = run_loop<PickWeighted, OneByOne>,
        .extend = both<ExtendReals>(),
        .take_part = both<TakePart>(),
        .unzip = both<UnzipSamples>(),
        .zip = both<ZipSamples>(),
        .bins_to_cosines = both<BinsToCosines>(),
        .cosines_to_bins = both<CosinesToBins>(),
        .fold = both<FoldSamples>(),
        .unfold = both<UnfoldBins>()};
  }
};

#if HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
template <typename V, std::size_t... kRows>
constexpr auto matrix_products(std::index_sequence<kRows...> /*rows*/) {
  return decltype(LoopSet<LaneOf<V>>::product){nullptr, matrix_product<V, kRows + 1>...};
}

template <typename T>
const LoopSet<T>& vector_loop_set() {
  using V = Vector<T>;
  static constexpr LoopSet<T> kSet{
      .along = LoopsOn<V, true>::all(),
      .across = LoopsOn<V, false>::all(),
      .gather = {move_columns<V, false, true>, move_columns<V, true, true>, move_rows<V, true>},
      .scatter = {move_columns<V, false, false>, move_columns<V, true, false>, move_rows<V, false>},
      .product = matrix_products<V>(std::make_index_sequence<kMostMatrixRows>()),
      .turn_real_columns = turn_real_columns<V>,
      .store_hartley = store_hartley<V>};
  return kSet;
}

template const LoopSet<float>& vector_loop_set();
template const LoopSet<double>& vector_loop_set();
#endif

}  // namespace prismfft::detail::HWY_NAMESPACE

#if HWY_ONCE
namespace prismfft::detail {

template <typename T>
const LoopSet<T>& scalar_loop_set() {
  constexpr Pointwise<T> kLoops = HWY_NAMESPACE::LoopsOn<T, false>::all();
  static constexpr LoopSet<T> kSet{.along = kLoops, .across = kLoops};
  return kSet;
}

template const LoopSet<float>& scalar_loop_set();
template const LoopSet<double>& scalar_loop_set();
template const LoopSet<Counted>& scalar_loop_set();

}  // namespace prismfft::detail
#endif
