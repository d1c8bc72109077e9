#include <algorithm>
#include <utility>

#include "fft/solvers/real/untangler.hpp"
#include "fft/split/splits.hpp"

namespace prismfft::detail {
namespace {

/// Scratch holds the complex transform's input or output, and then what its split needs.
template <typename T>
class RealSplit final : public Split<T> {
 public:
  RealSplit(SplitPtr<T> complex, std::size_t size, std::size_t complex_size)
      : complex_(std::move(complex)),
        size_(size),
        staging_bytes_(padded_bytes<T>(2 * complex_size)) {
    if (complex_size < size) {
      untangle_ = std::make_unique<Untangler<T>>(complex_size, complex_->form());
    }
  }

  std::span<const SplitPart> parts(Direction direction) const override {
    return complex_->parts(direction);
  }
  bool shares_input() const override { return complex_->shares_input(); }
  std::size_t scratch_bytes(int workers) const override {
    return staging_bytes_ + complex_->scratch_bytes(workers);
  }
  std::size_t table_bytes() const override {
    return complex_->table_bytes() + (untangle_ ? untangle_->table_bytes() : 0);
  }
  Form form() const override { return complex_->form(); }

  void pack(Direction direction, const T* in, T* packed, std::byte* scratch,
            Team* team) const override {
    T* staged = reinterpret_cast<T*>(scratch);
    const bool forward = direction == Direction::forward;
    if (!untangle_) {
      forward ? widen_samples(in, staged) : mirror_bins(in, staged);
    } else if (!forward) {
      untangle_->run(direction, in, staged, team);
    }
    complex_->pack(direction, untangle_ && forward ? in : staged, packed, scratch + staging_bytes_,
                   team);
  }

  void compute(Direction direction, std::size_t part, const T* input, T* result, std::byte* scratch,
               Team* team) const override {
    complex_->compute(direction, part, input, result, scratch, team);
  }

  void combine(Direction direction, T* results, T* out, std::byte* scratch,
               Team* team) const override {
    T* staged = reinterpret_cast<T*>(scratch);
    complex_->combine(direction, results, untangle_ ? out : staged, scratch + staging_bytes_, team);
    if (untangle_) {
      if (direction == Direction::forward) untangle_->run(direction, out, out, team);
    } else if (direction == Direction::forward) {
      std::copy_n(staged, 2 * (size_ / 2 + 1), out);
    } else {
      for (std::size_t j = 0; j < size_; ++j) out[j] = staged[2 * j];
    }
  }

 private:
  void widen_samples(const T* samples, T* points) const {
    for (std::size_t j = 0; j < size_; ++j) {
      points[2 * j] = samples[j];
      points[2 * j + 1] = 0;
    }
  }

  void mirror_bins(const T* bins, T* points) const {
    for (std::size_t k = 0; 2 * k <= size_; ++k) {
      const std::size_t mirror = k == 0 ? 0 : size_ - k;
      points[2 * k] = points[2 * mirror] = bins[2 * k];
      points[2 * mirror + 1] = -bins[2 * k + 1];
      points[2 * k + 1] = k == mirror ? 0 : bins[2 * k + 1];
    }
  }

  SplitPtr<T> complex_;
  std::size_t size_;
  std::size_t staging_bytes_;
  std::unique_ptr<Untangler<T>> untangle_;  ///< null where the complex transform has the full size
};

}  // namespace

template <typename T>
SplitPtr<T> make_real_split(SplitPtr<T> complex, std::size_t size, std::size_t complex_size) {
  return std::make_unique<RealSplit<T>>(std::move(complex), size, complex_size);
}

template SplitPtr<float> make_real_split(SplitPtr<float>, std::size_t, std::size_t);
template SplitPtr<double> make_real_split(SplitPtr<double>, std::size_t, std::size_t);

}  // namespace prismfft::detail
