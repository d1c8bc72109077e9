// SplitPart r does the share of the first radix-R step that leads to the outputs r, r + R, ...: it
// folds the R stretches of the input into one, and transforms that. The root does no arithmetic.
#include <algorithm>

#include "fft/plan/roots.hpp"
#include "fft/split/splits.hpp"

namespace prismfft::detail {
namespace {

template <typename T>
class FoldedSplit final : public RowSplit<T> {
 public:
  FoldedSplit(std::size_t rows, std::size_t length, const PlanOptions& options)
      : RowSplit<T>(rows, length, options, true), roots_(rows) {}

  void pack(Direction /*direction*/, const T* in, T* packed, std::byte* /*scratch*/,
            Team* /*team*/) const override {
    std::copy_n(in, 2 * this->rows() * this->length(), packed);
  }

  void compute(Direction direction, std::size_t part, const T* input, T* result, std::byte* scratch,
               Team* team) const override {
    constexpr std::size_t kStrip = 512;
    share(team, this->length(), [&](std::size_t begin, std::size_t end, int) {
      for (std::size_t first = begin; first < end; first += kStrip) {
        fold(direction, part, input + 2 * first, result + 2 * first, std::min(kStrip, end - first));
      }
    });
    this->twiddle(direction, part, result, result, team);
    this->row().run(direction, result, result, scratch, team);
  }

  void combine(Direction /*direction*/, T* results, T* out, std::byte* /*scratch*/,
               Team* team) const override {
    transpose_points(results, out, this->rows(), this->length(), team);
  }

 private:
  void fold(Direction direction, std::size_t part, const T* in, T* out, std::size_t count) const {
    const std::size_t rows = this->rows();
    std::fill_n(out, 2 * count, T{0});
    for (std::size_t q = 0; q < rows; ++q, in += 2 * this->length()) {
      std::complex<double> root = roots_[part * q % rows];
      if (direction == Direction::inverse) root = std::conj(root) / static_cast<double>(rows);
      const auto cosine = static_cast<T>(root.real());
      const auto sine = static_cast<T>(root.imag());
#pragma omp simd
      for (std::size_t k = 0; k < count; ++k) {
        out[2 * k] += in[2 * k] * cosine - in[2 * k + 1] * sine;
        out[2 * k + 1] += in[2 * k] * sine + in[2 * k + 1] * cosine;
      }
    }
  }

  UnitRoots roots_;
};

}  // namespace

template <typename T>
SplitPtr<T> make_folded_split(std::size_t size, const PlanOptions& options,
                              std::size_t wanted_parts) {
  const std::size_t rows = least_divisor_from(size, wanted_parts);
  return std::make_unique<FoldedSplit<T>>(rows, size / rows, options);
}

template SplitPtr<float> make_folded_split(std::size_t, const PlanOptions&, std::size_t);
template SplitPtr<double> make_folded_split(std::size_t, const PlanOptions&, std::size_t);

}  // namespace prismfft::detail
