// The split-radix fast Hartley transform, whose kernel cos + sin is real, under a root that
// converts between Hartley and Fourier coefficients.
#if defined(PRISMFFT_CLASSIC_FHT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PRISMFFT_CLASSIC_FHT_INL
#undef PRISMFFT_CLASSIC_FHT_INL
#else
#define PRISMFFT_CLASSIC_FHT_INL
#endif

#include <cstddef>

#include "fft/classic/algorithms/split_radix-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace prismfft::detail::HWY_NAMESPACE {

template <typename V>
struct Fht : OneTable<V> {
  using Slot = V;
  enum Kind { kHartleyInTime, kHartleyInFrequency, kToFourier, kFromFourier };
  static constexpr int kKinds = 4;
  static constexpr int kUnrolledKinds = 2;
  static constexpr std::size_t kUnrolledSize = 16;

  explicit Fht(std::size_t size) : OneTable<V>(root_powers<ConstantOf<V>>(size, 2, 8, {1, 3})) {}

  static constexpr Phase phase(int kind) {
    return kind == kHartleyInTime || kind == kToFourier ? kInTime : kInFrequency;
  }
  static constexpr std::size_t butterflies(Node node) {
    return node.kind < kToFourier ? (node.size + 6) / 8 : (node.size - 1) / 2;
  }
  static constexpr Branches children(Node node) {
    if (node.kind == kToFourier) return {1, {{0, {node.size, kHartleyInTime}}}};
    if (node.kind == kFromFourier) return {1, {{0, {node.size, kHartleyInFrequency}}}};
    return half_and_two_quarters(node.size, node.kind, node.kind);
  }

  template <int kKind>
  static PRISMFFT_INLINE void butterfly(V* x, std::size_t n, std::size_t k,
                                        [[maybe_unused]] const ConstantOf<V>* w) {
    if constexpr (kKind >= kToFourier) {
      V& low = x[k + 1];
      V& high = x[n - k - 1];
      const V half = constant<V>(0.5);
      if (kKind == kToFourier) sum_and_difference(high * half, low * half, low, high);
      if (kKind == kFromFourier) sum_and_difference(low * half, high * half, high, low);
    } else if (n == 2) {
      sum_and_difference(x[0], x[1], x[0], x[1]);
    } else if constexpr (kKind == kHartleyInTime) {
      k == 0 ? join_unpaired(x, n / 4) : join(x, n / 4, k, w + 4 * k);
    } else {
      k == 0 ? part_unpaired(x, n / 4) : part(x, n / 4, k, w + 4 * k);
    }
  }

 private:
  /// The quarters' first and middle coefficients, which are their own mirror images.
  static PRISMFFT_INLINE void join_unpaired(V* x, std::size_t q) {
    V sum, difference;
    sum_and_difference(x[2 * q], x[3 * q], sum, difference);
    sum_and_difference(x[0], sum, x[0], x[2 * q]);
    sum_and_difference(x[q], difference, x[q], x[3 * q]);
    if (q == 1) return;
    const std::size_t e = q / 2;
    const V root_two = constant<V>(std::numbers::sqrt2);
    sum_and_difference(x[e], x[5 * e] * root_two, x[e], x[5 * e]);
    sum_and_difference(x[3 * e], x[7 * e] * root_two, x[3 * e], x[7 * e]);
  }

  static PRISMFFT_INLINE void part_unpaired(V* x, std::size_t q) {
    V sum, difference;
    sum_and_difference(x[0], x[2 * q], x[0], sum);
    sum_and_difference(x[q], x[3 * q], x[q], difference);
    sum_and_difference(sum, difference, x[2 * q], x[3 * q]);
    if (q == 1) return;
    const std::size_t e = q / 2;
    const V root_two = constant<V>(std::numbers::sqrt2);
    sum_and_difference(x[e], x[5 * e], x[e], sum);
    sum_and_difference(x[3 * e], x[7 * e], x[3 * e], difference);
    x[5 * e] = sum * root_two;
    x[7 * e] = difference * root_two;
  }

  /// A quarter's coefficients k and q - k turn together, like the parts of a complex number.
  static PRISMFFT_INLINE void join(V* x, std::size_t q, std::size_t k, const ConstantOf<V>* w) {
    const Cx<V> a = Cx<V>{x[2 * q + k], x[3 * q - k]} * broadcast_complex<V>(w);
    const Cx<V> b = Cx<V>{x[3 * q + k], x[4 * q - k]} * broadcast_complex<V>(w + 2);
    sum_and_difference(x[k], a.re + b.re, x[k], x[2 * q + k]);
    sum_and_difference(x[q - k], a.re - b.re, x[q - k], x[3 * q - k]);
    sum_and_difference(x[q + k], a.im - b.im, x[q + k], x[3 * q + k]);
    sum_and_difference(x[2 * q - k], a.im + b.im, x[4 * q - k], x[2 * q - k]);
  }

  static PRISMFFT_INLINE void part(V* x, std::size_t q, std::size_t k, const ConstantOf<V>* w) {
    Cx<V> sum, difference;
    sum_and_difference(x[k], x[2 * q + k], x[k], sum.re);
    sum_and_difference(x[q - k], x[3 * q - k], x[q - k], difference.re);
    sum_and_difference(x[q + k], x[3 * q + k], x[q + k], difference.im);
    sum_and_difference(x[4 * q - k], x[2 * q - k], x[2 * q - k], sum.im);
    const Cx<V> a = times_conjugate(sum + difference, broadcast_complex<V>(w));
    const Cx<V> b = times_conjugate(sum - difference, broadcast_complex<V>(w + 2));
    x[2 * q + k] = a.re;
    x[3 * q - k] = a.im;
    x[3 * q + k] = b.re;
    x[4 * q - k] = b.im;
  }
};

}  // namespace prismfft::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
