// Split radix for real input (Sorensen, Jones, Heideman and Burrus). Every node keeps only the
// bins that conjugate symmetry does not give, so one butterfly does the work of two complex ones.
#if defined(PRISMFFT_CLASSIC_REAL_SPLIT_RADIX_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_CLASSIC_REAL_SPLIT_RADIX_INL
#undef PRISMFFT_CLASSIC_REAL_SPLIT_RADIX_INL
#else
#define PRISMFFT_CLASSIC_REAL_SPLIT_RADIX_INL
#endif

#include <cstddef>

#include "fft/classic/algorithms/split_radix-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

template <typename V>
struct RealSplitRadix : OneTable<V> {
  using Slot = V;
  enum Kind { kForward, kTransposed };
  static constexpr int kKinds = 2;
  static constexpr int kUnrolledKinds = 2;
  static constexpr std::size_t kUnrolledSize = 16;

  explicit RealSplitRadix(std::size_t size)
      : OneTable<V>(root_powers<ConstantOf<V>>(size, 2, 8, {1, 3})) {}

  static constexpr Phase phase(int kind) { return kind == kForward ? kInTime : kInFrequency; }
  static constexpr std::size_t butterflies(Node node) { return (node.size + 6) / 8; }
  static constexpr Branches children(Node node) {
    return half_and_two_quarters(node.size, node.kind, node.kind);
  }

  template <int kKind>
  static PRISMFFT_INLINE void butterfly(V* x, std::size_t n, std::size_t k,
                                        const ConstantOf<V>* w) {
    if (n == 2) return sum_and_difference(x[0], x[1], x[0], x[1]);
    if constexpr (kKind == kForward) {
      k == 0 ? join_real_bins(x, n / 4) : join(x, n / 4, k, w + 4 * k);
    } else {
      k == 0 ? part_real_bins(x, n / 4) : part(x, n / 4, k, w + 4 * k);
    }
  }

 private:
  /// The quarters' first and middle bins, which are real.
  static PRISMFFT_INLINE void join_real_bins(V* x, std::size_t q) {
    const V sum = x[2 * q] + x[3 * q];
    x[3 * q] = x[3 * q] - x[2 * q];
    sum_and_difference(x[0], sum, x[0], x[2 * q]);
    if (q == 1) return;
    const std::size_t e = q / 2;
    const V re = (x[5 * e] - x[7 * e]) * root_half<V>();
    const V im = (x[5 * e] + x[7 * e]) * constant<V>(-std::numbers::sqrt2 / 2);
    sum_and_difference(im, x[3 * e], x[7 * e], x[5 * e]);
    sum_and_difference(x[e], re, x[e], x[3 * e]);
  }

  static PRISMFFT_INLINE void part_real_bins(V* x, std::size_t q) {
    V sum;
    sum_and_difference(x[0], x[2 * q], x[0], sum);
    sum_and_difference(sum, x[3 * q], x[3 * q], x[2 * q]);
    if (q == 1) return;
    const std::size_t e = q / 2;
    V re, im;
    sum_and_difference(x[e], x[3 * e], x[e], re);
    sum_and_difference(x[7 * e], x[5 * e], im, x[3 * e]);
    x[5 * e] = (re - im) * root_half<V>();
    x[7 * e] = (re + im) * constant<V>(-std::numbers::sqrt2 / 2);
  }

  static PRISMFFT_INLINE void join(V* x, std::size_t q, std::size_t k, const ConstantOf<V>* w) {
    const Cx<V> a = Cx<V>{x[2 * q + k], x[3 * q - k]} * broadcast_complex<V>(w);
    const Cx<V> b = Cx<V>{x[3 * q + k], x[4 * q - k]} * broadcast_complex<V>(w + 2);
    const Cx<V> sum = b + a;
    const Cx<V> difference = b - a;
    sum_and_difference(sum.im, x[2 * q - k], x[4 * q - k], x[2 * q + k]);
    sum_and_difference(x[k], sum.re, x[k], x[2 * q - k]);
    sum_and_difference(difference.re, x[q + k], x[3 * q + k], x[3 * q - k]);
    sum_and_difference(x[q - k], difference.im, x[q - k], x[q + k]);
  }

  static PRISMFFT_INLINE void part(V* x, std::size_t q, std::size_t k, const ConstantOf<V>* w) {
    Cx<V> sum, difference;
    sum_and_difference(x[k], x[2 * q - k], x[k], sum.re);
    sum_and_difference(x[4 * q - k], x[2 * q + k], sum.im, x[2 * q - k]);
    sum_and_difference(x[q - k], x[q + k], x[q - k], difference.im);
    sum_and_difference(x[3 * q + k], x[3 * q - k], difference.re, x[q + k]);
    const Cx<V> a = times_conjugate(sum - difference, broadcast_complex<V>(w));
    const Cx<V> b = times_conjugate(sum + difference, broadcast_complex<V>(w + 2));
    x[2 * q + k] = a.re;
    x[3 * q - k] = a.im;
    x[3 * q + k] = b.re;
    x[4 * q - k] = b.im;
  }
};

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
