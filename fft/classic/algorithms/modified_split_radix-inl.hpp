// The modified split radix (Johnson and Frigo). The quarters take the points 4j + 1 and 4j - 1, so
// their twiddles are conjugates, and sub-transforms are scaled so that most twiddles become
// 1 - i tan or cot - i, which take two multiplications instead of four.
#if defined(PRISMFFT_CLASSIC_MODIFIED_SPLIT_RADIX_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_CLASSIC_MODIFIED_SPLIT_RADIX_INL
#undef PRISMFFT_CLASSIC_MODIFIED_SPLIT_RADIX_INL
#else
#define PRISMFFT_CLASSIC_MODIFIED_SPLIT_RADIX_INL
#endif

#include <array>
#include <cstddef>

#include "fft/classic/algorithms/scale_factors.hpp"
#include "fft/classic/algorithms/split_radix-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

template <typename V>
class ModifiedSplitRadix {
 public:
  using Slot = Cx<V>;
  static constexpr int kKinds = 4;  // one for each Scaling
  static constexpr int kUnrolledKinds = 4;
  static constexpr std::size_t kUnrolledSize = 8;

  explicit ModifiedSplitRadix(std::size_t size) : tables_(scaled_twiddles<ConstantOf<V>>(size)) {}

  PRISMFFT_INLINE const ConstantOf<V>* twiddles(Node node) const {
    return tables_[node.kind].at(node.size);
  }
  std::size_t table_bytes() const {
    std::size_t total = 0;
    for (const auto& table : tables_) total += table.bytes();
    return total;
  }

  static constexpr Phase phase(int /*kind*/) { return kInTime; }
  static constexpr std::size_t butterflies(Node node) { return (node.size + 2) / 4; }
  static constexpr Branches children(Node node) {
    const Scaling half = node.kind == kUnscaled          ? kUnscaled
                         : node.kind == kByFactorOfTwice ? kByFactorOfFourTimes
                                                         : kByFactorOfTwice;
    return half_and_two_quarters(node.size, half, kByOwnFactor);
  }

  template <int kKind>
  static PRISMFFT_INLINE void butterfly(Slot* x, std::size_t n, std::size_t k,
                                        const ConstantOf<V>* w) {
    if (n == 2) {
      sum_and_difference(x[0], x[1], x[0], x[1]);
      if (kKind == kByFactorOfFourTimes) x[1] = scaled(x[1], constant<V>(std::numbers::sqrt2));
      return;
    }
    const std::size_t q = n / 4;
    x += k;
    w += kScaledConstants[kKind] * k;
    Cx<V> a = x[2 * q];
    Cx<V> b = x[3 * q];
    if (k != 0) turn_apart<kKind>(a, b, n, k, w);
    Cx<V> sum = a + b;
    Cx<V> difference = a - b;
    if constexpr (kKind == kByFactorOfTwice) {
      if (k != 0) sum = scaled(sum, broadcast<V>(w[1]));
      difference = scaled(difference, broadcast<V>(w[2]));
    }
    join_quarters(x, q, sum, difference);
    if constexpr (kKind == kByFactorOfFourTimes) {
      if (k != 0) x[0] = scaled(x[0], broadcast<V>(w[1]));
      x[q] = scaled(x[q], broadcast<V>(w[2]));
      x[2 * q] = scaled(x[2 * q], broadcast<V>(w[3]));
      x[3 * q] = scaled(x[3 * q], broadcast<V>(w[4]));
    }
  }

 private:
  /// Multiplies a by the twiddle and b by its conjugate.
  template <int kKind>
  static PRISMFFT_INLINE void turn_apart(Cx<V>& a, Cx<V>& b, std::size_t n, std::size_t k,
                                         const ConstantOf<V>* w) {
    if (8 * k == n) {
      a = minus_i(a, a);
      b = plus_i(b, b);
      if constexpr (kKind == kUnscaled) {
        a = scaled(a, root_half<V>());
        b = scaled(b, root_half<V>());
      }
    } else if constexpr (kKind == kUnscaled) {
      a = a * broadcast_complex<V>(w);
      b = times_conjugate(b, broadcast_complex<V>(w));
    } else if (8 * k < n) {
      const V tangent = broadcast<V>(w[0]);
      a = {mul_add(tangent, a.im, a.re), neg_mul_add(tangent, a.re, a.im)};
      b = {neg_mul_add(tangent, b.im, b.re), mul_add(tangent, b.re, b.im)};
    } else {
      const V cotangent = broadcast<V>(w[0]);
      a = {mul_add(cotangent, a.re, a.im), mul_sub(cotangent, a.im, a.re)};
      b = {mul_sub(cotangent, b.re, b.im), mul_add(cotangent, b.im, b.re)};
    }
  }

  std::array<LevelTable<ConstantOf<V>>, 4> tables_;
};

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
