#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fft/small/small_sets_simd.cpp"
#include <hwy/foreach_target.h>

#include <utility>

#include "fft/passes/dispatch.hpp"
#include "fft/small/short_rows-inl.hpp"
#include "fft/small/stages-inl.hpp"

namespace prismfft::detail::HWY_NAMESPACE {

template <typename V, std::size_t... kSizes>
constexpr void add_short_rows(SmallSet<LaneOf<V>>& set) {
  ((set.short_rows[kSizes] =
        {{{short_rows<V, kSizes, false, false>, short_rows<V, kSizes, false, true>},
          {short_rows<V, kSizes, true, false>, short_rows<V, kSizes, true, true>}}}),
   ...);
}

template <typename V, std::size_t... kExtras>
constexpr auto stages_from_lanes_up(std::index_sequence<kExtras...> /*extras*/) {
  constexpr std::size_t kLanes = kLanesOf<V>;
  typename SmallSet<LaneOf<V>>::Stages stages{.lanes = kLanes};
  ((stages.down[kLanes + kExtras] = stage_down<V, kLanes + kExtras>), ...);
  ((stages.across[kLanes + kExtras] = stage_across<V, kLanes + kExtras>), ...);
  return stages;
}

template <typename V>
constexpr auto stages_on() {
  return stages_from_lanes_up<V>(std::make_index_sequence<kMaxUnrolledRadix + 1 - kLanesOf<V>>());
}

template <typename T>
const SmallSet<T>* own_small_set() {
  static constexpr SmallSet<T> kSet = [] {
    using V = Vector<T>;
    SmallSet<T> set{.lanes = kLanesOf<V>, .block = transform_block<V>};
    add_short_rows<V, 4, 6, 8, 10, 12, 16>(set);
    set.short_rows[32][1] = {short_rows<V, 32, true, false>, short_rows<V, 32, true, true>};
    set.stages[0] = stages_on<V>();
    if constexpr (kLanesOf<V> == 8) set.stages[1] = stages_on<Vector<T, 4>>();
    return set;
  }();
  return &kSet;
}

}  // namespace prismfft::detail::HWY_NAMESPACE

#if HWY_ONCE
namespace prismfft::detail {

template <typename T>
const SmallSet<T>& small_set(Form form) {
  using Getter = const SmallSet<T>* (*)();
  static constexpr SmallSet<T> kEmpty;
  for (const auto& [target, get] :
       {std::pair<std::int64_t, Getter>{HWY_AVX2, HWY_CHOOSE_AVX2(own_small_set<T>)},
        {HWY_NEON, HWY_CHOOSE_NEON(own_small_set<T>)}}) {
    if (form == Form::vector && get != nullptr && target >= widest_target()) return *get();
  }
  return kEmpty;
}

template const SmallSet<float>& small_set(Form);
template const SmallSet<double>& small_set(Form);

}  // namespace prismfft::detail
#endif
