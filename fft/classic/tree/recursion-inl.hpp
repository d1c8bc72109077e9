// Turns an algorithm's butterfly into the whole transform: loops for large nodes, and straight-line
// code on registers for small ones.
//
// An algorithm is a class with
//   Slot                       what its array holds
//   kKinds, kUnrolledKinds     its kinds of node, and how many of the first become straight-line
//   kUnrolledSize              the largest node that does
//   phase(kind)                whether butterflies come before or after the children
//   children(node), butterflies(node), twiddles(node), table_bytes()
//   butterfly<kind>(x, n, k, twiddles)    the k-th of a node of size n
#if defined(PRISMFFT_CLASSIC_RECURSION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_CLASSIC_RECURSION_INL
#undef PRISMFFT_CLASSIC_RECURSION_INL
#else
#define PRISMFFT_CLASSIC_RECURSION_INL
#endif

#include <cstddef>
#include <numbers>
#include <utility>

#include "fft/classic/tree/level_table.hpp"
#include "fft/classic/tree/tree.hpp"
#include "fft/simd/number-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

template <typename V>
PRISMFFT_INLINE V root_half() {
  return constant<V>(std::numbers::sqrt2 / 2);
}

/// a times the conjugate of b.
template <typename V>
PRISMFFT_INLINE Cx<V> times_conjugate(Cx<V> a, Cx<V> b) {
  return {mul_add(a.im, b.im, a.re * b.re), neg_mul_add(a.re, b.im, a.im * b.re)};
}

/// a times exp(-2 pi i k / n), which is stored at `root`. The multiples of an eighth of a turn, of
/// which only the first four occur, take fewer operations or none. A loop over vectors does not
/// look for them, since the test would cost more than it saves.
template <typename V>
PRISMFFT_INLINE Cx<V> rotated(Cx<V> a, std::size_t k, std::size_t n, const ConstantOf<V>* root) {
  const bool looks = Plain<V> || __builtin_constant_p(k + n);
  if (HWY_LIKELY(!looks || (8 * k & (n - 1)) != 0)) return a * broadcast_complex<V>(root);
  if (k == 0) return a;
  if (4 * k == n) return {a.im, negate(a.re)};
  if (8 * k == n) return scaled(minus_i(a, a), root_half<V>());
  return scaled(plus_i(a, a), constant<V>(-std::numbers::sqrt2 / 2));
}

/// Leaves a + b in `sum` and a - b in `difference`, which may be where a and b came from.
template <typename Value>
PRISMFFT_INLINE void sum_and_difference(Value a, Value b, Value& sum, Value& difference) {
  sum = a + b;
  difference = a - b;
}

template <typename Algorithm>
class Recursion {
 public:
  using Slot = typename Algorithm::Slot;
  /// Straight-line code does the same operations as the loops, so counting can spare its build
  /// time.
  static constexpr std::size_t kUnrolledSize =
      std::is_same_v<Slot, Counted> || std::is_same_v<Slot, Cx<Counted>> ? 2
                                                                         : Algorithm::kUnrolledSize;

  explicit Recursion(std::size_t size) : algorithm_(size) {}
  std::size_t table_bytes() const { return algorithm_.table_bytes(); }

  /// X is a pointer to slots, or acts like one.
  template <typename X>
  HWY_NOINLINE void solve(X x, Node node) const {
    if (node.size <= kUnrolledSize && node.kind < Algorithm::kUnrolledKinds) {
      solve_small<kUnrolledSize, 0>(x, node);
      return;
    }
    const bool before = Algorithm::phase(node.kind) == Phase::before_children;
    if (before) pass(x, node, 0, Algorithm::butterflies(node));
    for (const Branch& child : Algorithm::children(node)) solve(x + child.offset, child.node);
    if (!before) pass(x, node, 0, Algorithm::butterflies(node));
  }

  template <typename X, int kKind = 0>
  HWY_NOINLINE void pass(X x, Node node, std::size_t begin, std::size_t end) const {
    if constexpr (kKind + 1 < Algorithm::kKinds) {
      if (node.kind != kKind) return pass<X, kKind + 1>(x, node, begin, end);
    }
    // Smaller nodes are straight-line code, so the loop need not test for their special cases.
    if (kKind < Algorithm::kUnrolledKinds && node.size <= kUnrolledSize) {
      __builtin_unreachable();
    }
    const auto* twiddles = algorithm_.twiddles(node);
    for (std::size_t k = begin; k < end; ++k) {
      Algorithm::template butterfly<kKind>(x, node.size, k, twiddles);
    }
  }

 private:
  template <std::size_t kSize, int kKind, typename X>
  PRISMFFT_INLINE void solve_small(X x, Node node) const {
    if constexpr (kSize > 1) {
      if (node.size != kSize) return solve_small<kSize / 2, kKind>(x, node);
      if constexpr (kKind + 1 < Algorithm::kUnrolledKinds) {
        if (node.kind != kKind) return solve_small<kSize, kKind + 1>(x, node);
      }
      solve_straight<kSize, kKind>(x, std::make_index_sequence<kSize>());
    }
  }

  // The compiler keeps slots in registers from their first use to their last.
  template <std::size_t kSize, int kKind, typename All>
  HWY_NOINLINE void solve_straight(Slot* HWY_RESTRICT x, All /*slots*/) const {
    unrolled<kSize, kKind>(x);
  }

  // Where it cannot tell the slots apart, they are copied.
  template <std::size_t kSize, int kKind, typename X, std::size_t... kSlot>
  requires(!std::is_pointer_v<X>) HWY_NOINLINE
      void solve_straight(X x, std::index_sequence<kSlot...> /*slots*/) const {
    Slot local[] = {x[kSlot]...};
    unrolled<kSize, kKind>(local);
    ((x[kSlot] = local[kSlot]), ...);
  }

  template <std::size_t kSize, int kKind>
  PRISMFFT_INLINE void unrolled([[maybe_unused]] Slot* x) const {
    if constexpr (kSize > 1) {
      constexpr bool kBefore = Algorithm::phase(kKind) == Phase::before_children;
      constexpr auto kAll = std::make_index_sequence<Algorithm::butterflies({kSize, kKind})>();
      if constexpr (kBefore) unrolled_pass<kSize, kKind>(x, kAll);
      unrolled_children<kSize, kKind, 0>(x);
      if constexpr (!kBefore) unrolled_pass<kSize, kKind>(x, kAll);
    }
  }

  template <std::size_t kSize, int kKind, std::size_t... kButterfly>
  PRISMFFT_INLINE void unrolled_pass(Slot* x, std::index_sequence<kButterfly...> /*all*/) const {
    const auto* twiddles = algorithm_.twiddles({kSize, kKind});
    (Algorithm::template butterfly<kKind>(x, kSize, kButterfly, twiddles), ...);
  }

  template <std::size_t kSize, int kKind, std::size_t kChild>
  PRISMFFT_INLINE void unrolled_children([[maybe_unused]] Slot* x) const {
    constexpr Branches kChildren = Algorithm::children({kSize, kKind});
    if constexpr (kChild < kChildren.count) {
      constexpr Branch kBranch = kChildren.items[kChild];
      unrolled<kBranch.node.size, kBranch.node.kind>(x + kBranch.offset);
      unrolled_children<kSize, kKind, kChild + 1>(x);
    }
  }

  Algorithm algorithm_;
};

/// The tree of an algorithm whose input or output is scrambled and whose other side is in natural
/// order: decimation in time scrambles the input, and decimation in frequency the output.
template <typename Algorithm>
class RecursiveTree final : public Tree {
 public:
  using Slot = typename Algorithm::Slot;

  RecursiveTree(std::size_t size, Order scrambled, int forward_kind = 0, int inverse_kind = 0)
      : recursion_(size),
        natural_(Order::natural(size)),
        scrambled_(std::move(scrambled)),
        forward_{size, forward_kind},
        inverse_{size, inverse_kind} {}

  Route forward() const override { return route(forward_); }
  Route inverse() const override { return route(inverse_); }
  std::size_t slot_bytes() const override { return sizeof(Slot); }
  std::size_t table_bytes() const override {
    return recursion_.table_bytes() + natural_.bytes() + scrambled_.bytes();
  }
  Branches children(Node node) const override {
    return node.size > Recursion<Algorithm>::kUnrolledSize ? Algorithm::children(node) : Branches{};
  }
  std::size_t items(Node node, Phase phase) const override {
    return phase == Algorithm::phase(node.kind) ? Algorithm::butterflies(node) : 0;
  }
  void pass(std::byte* data, Node node, Phase /*phase*/, std::size_t begin,
            std::size_t end) const override {
    recursion_.pass(reinterpret_cast<Slot*>(data), node, begin, end);
  }
  void solve(std::byte* data, Node node) const override {
    recursion_.solve(reinterpret_cast<Slot*>(data), node);
  }

 private:
  Route route(Node root) const {
    if (Algorithm::phase(root.kind) == Phase::after_children) return {root, &scrambled_, &natural_};
    return {root, &natural_, &scrambled_};
  }

  Recursion<Algorithm> recursion_;
  Order natural_;
  Order scrambled_;
  Node forward_;
  Node inverse_;
};

/// What most algorithms have in common: one table of twiddles for all kinds of node.
template <typename V>
class OneTable {
 public:
  explicit OneTable(LevelTable<ConstantOf<V>> table) : table_(std::move(table)) {}
  PRISMFFT_INLINE const ConstantOf<V>* twiddles(Node node) const { return table_.at(node.size); }
  std::size_t table_bytes() const { return table_.bytes(); }

 private:
  LevelTable<ConstantOf<V>> table_;
};

inline constexpr Phase kInTime = Phase::after_children;
inline constexpr Phase kInFrequency = Phase::before_children;

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
