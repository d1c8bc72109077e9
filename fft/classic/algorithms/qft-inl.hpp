// The quick Fourier transform (Guo, Sitton and Burrus): a cosine transform of the signal's even
// part and a sine transform of its odd part, each by recursion. Dividing by 2 cos turns the odd
// outputs of either into sums of neighbours in a transform of half the order; cosines near zero
// are why the error grows with the size. qft_shape.hpp has the layout.
#if defined(PRISMFFT_CLASSIC_QFT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_CLASSIC_QFT_INL
#undef PRISMFFT_CLASSIC_QFT_INL
#else
#define PRISMFFT_CLASSIC_QFT_INL
#endif

#include <cstddef>

#include "fft/classic/algorithms/qft_shape.hpp"
#include "fft/classic/tree/recursion-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

template <typename V>
class QftTree final : public QftShape {
 public:
  explicit QftTree(std::size_t size)
      : QftShape(size), secants_(half_secants<ConstantOf<V>>(size / 2)) {}

  std::size_t slot_bytes() const override { return sizeof(V); }
  std::size_t table_bytes() const override { return QftShape::table_bytes() + secants_.bytes(); }

  void pass(std::byte* data, Node node, Phase phase, std::size_t begin,
            std::size_t end) const override {
    V* slots = reinterpret_cast<V*>(data);
    if (node.kind >= kForwardRoot) return root_pass(slots, node, begin + 1, end + 1);
    if (phase == Phase::before_children) return fold_pass(slots, node, begin, end);
    odd_pass(slots, node);
  }

  void solve(std::byte* data, Node node) const override {
    if (node.kind >= kForwardRoot) return Tree::solve(data, node);
    solve_order(reinterpret_cast<V*>(data), node, false);
  }

 private:
  struct Points {
    V* slots;
    PRISMFFT_INLINE V& operator[](std::size_t point) const { return slots[qft_slot(point)]; }
  };

  /// The odd outputs form a chain in bit-reversed order. Its quarters lie side by side, so a pass
  /// follows all four at once, and uses whole cache lines.
  static constexpr std::size_t kChains = 4;

  static PRISMFFT_INLINE void fold_ends(int kind, V& first, V& last) {
    if (kind == kCosine) {
      sum_and_difference(first, last, first, last);
      last = last * constant<V>(0.5);
    } else if (kind == kCosineFromZero) {
      first = last;
      last = last * constant<V>(-0.5);
    }
  }

  static PRISMFFT_INLINE void fold(bool sine, V& low, V& high, ConstantOf<V> secant) {
    V odd;
    sine ? sum_and_difference(low, high, odd, low) : sum_and_difference(low, high, low, odd);
    high = odd * broadcast<V>(secant);
  }

  // The second child ran backwards, which alternates the signs of its outputs. Each function makes
  // the odd outputs k and k + 1 for an even k, and carries an overwritten value to its neighbour.
  static PRISMFFT_INLINE void odd_cosines(V& even, V& odd, V& previous) {
    const V first = even;
    const V second = odd;
    even = previous - first;
    odd = second - first;
    previous = second;
  }

  static PRISMFFT_INLINE void odd_sines(V& even, V& odd, V middle, V& next, bool is_first,
                                        bool is_last) {
    const V first = even;
    const V second = odd;
    even = (is_first ? second : second - first) + middle;
    odd = (is_last ? second : second - next) - middle;
    next = first;
  }

  void root_pass(V* slots, Node root, std::size_t begin, std::size_t end) const {
    if (root.kind == kForwardRoot) {
      const Points even = {slots};
      const Points odd = {slots + qft_slots(root.size / 2)};
      for (std::size_t j = begin; j < end; ++j) {
        sum_and_difference(odd[j], even[j], even[j], odd[j]);
      }
      return;
    }
    const Order::Lookup samples = output().lookup();
    for (std::size_t j = begin; j < end; ++j) {
      V& cosine = slots[samples[j]];
      V& sine = slots[samples[root.size - j]];
      sum_and_difference(cosine, sine, sine, cosine);
    }
  }

  HWY_NOINLINE void fold_pass(V* slots, Node node, std::size_t begin, std::size_t end) const {
    const Points x = {slots};
    const std::size_t n = node.size;
    const ConstantOf<V>* secants = secants_.at(n);
    if (begin == 0) {
      fold_ends(node.kind, slots[0], x[n]);
      ++begin;
    }
    if (node.kind == kSine) {
      for (std::size_t j = begin; j < end; ++j) fold(true, x[j], x[n - j], secants[j]);
    } else {
      for (std::size_t j = begin; j < end; ++j) fold(false, x[j], x[n - j], secants[j]);
    }
  }

  /// The folds of a node and of both its children, in one trip through memory.
  template <bool kIsSine>
  HWY_NOINLINE void fold_twice(V* slots, Node node) const {
    const std::size_t m = node.size / 2;
    const Points x = {slots};
    const Points y = {slots + qft_slots(m)};
    const ConstantOf<V>* outer = secants_.at(node.size);
    const ConstantOf<V>* inner = secants_.at(m);
    fold(kIsSine, x[m / 2], y[m / 2], outer[m / 2]);
    if constexpr (!kIsSine) {
      fold_ends(node.kind, *x.slots, y[m]);
      fold_ends(kCosine, *x.slots, x[m]);
      fold_ends(kCosineFromZero, *y.slots, y[m]);
    }
    for (std::size_t j = 1; j < m / 2; ++j) {
      V a = x[j], b = x[m - j], c = y[j], d = y[m - j];
      fold(kIsSine, a, d, outer[j]);
      fold(kIsSine, b, c, outer[m - j]);
      fold(kIsSine, a, b, inner[j]);
      fold(kIsSine, c, d, inner[j]);
      x[j] = a;
      x[m - j] = b;
      y[j] = c;
      y[m - j] = d;
    }
  }

  HWY_NOINLINE void odd_pass(V* slots, Node node) const {
    const Points x = {slots};
    const std::size_t n = node.size;
    const std::size_t length = n / 2 / kChains;
    const std::size_t quarter = n / 4 + n / 4 / kQftLeaf;  // in slots
    const Reversal reverse = reversal(n / 2);
    if (node.kind != kSine) {
      const V* ends = &x[n / 2 + kChains];
      V previous[] = {slots[qft_slots(n / 2)], *(ends - 2), *ends, *(ends - 1)};
      for (std::size_t k = 0; k < length; k += 2) {
        V* even = &x[n - reverse(k)];
        PRISMFFT_UNROLL for (std::size_t chain = 0; chain < kChains; ++chain) {
          odd_cosines(*(even - chain), *(even - chain - quarter), previous[chain]);
        }
      }
      return;
    }
    const V middle = x[n / 2];
    const V* starts = &x[n / 2 + 1];
    V next[] = {starts[1], starts[2], starts[0], middle};
    for (std::size_t end = length; end > 0; end -= 2) {
      const std::size_t point = n / 2 + reverse(end - 2);
      odd_sines(x[point], x[point + n / 4], middle, next[0], end == 2, false);
      V* even = &x[point + 1];  // a spare slot may lie between
      PRISMFFT_UNROLL for (std::size_t chain = 1; chain < kChains; ++chain, ++even) {
        const bool is_last = chain + 1 == kChains && end == length;
        odd_sines(*even, even[quarter], middle, next[chain], false, is_last);
      }
    }
  }

  HWY_NOINLINE void solve_order(V* slots, Node node, bool folded) const {
    if (node.size <= kQftLeaf) return solve_small<kQftLeaf>(slots, node);
    const bool sine = node.kind == kSine;
    const std::size_t m = node.size / 2;
    const bool twice = !folded && m > kQftLeaf;
    if (twice) {
      sine ? fold_twice<true>(slots, node) : fold_twice<false>(slots, node);
    } else if (!folded) {
      fold_pass(slots, node, 0, m);
    }
    solve_order(slots, {m, sine ? kSine : kCosine}, twice);
    solve_order(slots + qft_slots(m), {m, sine ? kSine : kCosineFromZero}, twice);
    odd_pass(slots, node);
  }

  template <std::size_t kOrder>
  PRISMFFT_INLINE void solve_small([[maybe_unused]] V* x, Node node) const {
    if constexpr (kOrder > 0) {
      if (node.size != kOrder) return solve_small<kOrder / 2>(x, node);
      if (node.kind == kSine) return solve_straight<kOrder, kSine>(x);
      if (kOrder < kQftLeaf || node.kind == kCosine) return solve_straight<kOrder, kCosine>(x);
      if constexpr (kOrder == kQftLeaf) solve_straight<kOrder, kCosineFromZero>(x);
    }
  }

  template <std::size_t kOrder, int kKind>
  HWY_NOINLINE void solve_straight(V* HWY_RESTRICT x) const {
    unrolled<kOrder, kKind>(x[0], x);
  }

  /// `first` is point 0, and x[1] the next. A sine transform leaves x[kOrder] alone, since that
  /// holds its parent's middle point.
  template <std::size_t kOrder, int kKind>
  PRISMFFT_INLINE void unrolled([[maybe_unused]] V& first, [[maybe_unused]] V* x) const {
    constexpr std::size_t kHalf = kOrder / 2;
    constexpr bool kIsSine = kKind == kSine;
    if constexpr (kOrder > 2) {
      const ConstantOf<V>* secants = secants_.at(kOrder);
      fold_ends(kKind, first, x[kOrder]);
      PRISMFFT_UNROLL for (std::size_t j = 1; j < kHalf; ++j) {
        fold(kIsSine, x[j], x[kOrder - j], secants[j]);
      }
      const V middle = x[kHalf];
      V carried = middle;
      unrolled<kHalf, kIsSine ? kSine : kCosine>(first, x);
      unrolled<kHalf, kIsSine ? kSine : kCosineFromZero>(carried, x + kHalf);
      PRISMFFT_UNROLL for (std::size_t k = 0; k < kHalf; k += 2) {
        if constexpr (kIsSine) {
          V* even = x + kHalf + reverse_bits(kHalf - 2 - k, kHalf);
          odd_sines(*even, even[kHalf / 2], middle, carried, k + 2 == kHalf, k == 0);
        } else {
          V* even = x + kOrder - reverse_bits(k, kHalf);
          odd_cosines(*even, *(even - kHalf / 2), carried);
        }
      }
    } else if constexpr (kKind == kCosine) {
      sum_and_difference(first, x[kOrder], first, x[kOrder]);
      if constexpr (kOrder == 2) sum_and_difference(first, x[1], first, x[1]);
    } else if constexpr (kKind == kCosineFromZero) {
      sum_and_difference(x[2], x[1], first, x[1]);
      x[2] = negate(x[2]);
    }
  }

  LevelTable<ConstantOf<V>> secants_;
};

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
