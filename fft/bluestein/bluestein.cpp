// With the chirp c[k] = exp(-i pi k^2 / N), X = c * (the convolution of c * x with conj c). The
// convolution is cyclic, of a smooth length of at least 2N - 2.
#include "fft/bluestein/bluestein.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "fft/count/count_kernel.hpp"
#include "fft/mixed_radix/mixed_radix.hpp"
#include "fft/mixed_radix/schedule.hpp"
#include "fft/plan/limits.hpp"
#include "fft/plan/roots.hpp"

namespace prismfft::detail {
namespace {

/// The cheapest of a few lengths just past `least`, all with enough twos to fill whole vectors.
template <typename T>
std::size_t convolution_length(std::size_t least, Form form) {
  const std::size_t power_of_two = std::bit_ceil(least);
  if (power_of_two <= 256) return power_of_two;
  std::size_t best = power_of_two;
  double best_cycles = 0;
  for (const std::size_t odd : {1, 3, 5, 9, 15}) {
    const std::size_t length = odd * std::bit_ceil((least + odd - 1) / odd);
    if (length > power_of_two) continue;
    const double cycles = best_schedules<Twiddle<T>>(length, {.form = form}, 1).at(0).cycles;
    if (odd == 1 || cycles < best_cycles) {
      best = length;
      best_cycles = cycles;
    }
  }
  return best;
}

template <typename T>
class BluesteinKernel final : public Kernel<T> {
 public:
  BluesteinKernel(std::size_t size, Form form, int threads)
      : size_(size),
        // The chirp is even, so its two ends may share a point.
        length_(convolution_length<T>(std::max<std::size_t>(2 * size - 2, 1), form)),
        wide_(*pass_sets<T>(form).front()),
        size_tiles_(tiles_in(size_, wide_.lanes)),
        length_tiles_(tiles_in(length_, wide_.lanes)),
        scale_(reciprocal<Twiddle<T>>(size_)) {
    require_memory(static_cast<double>(length_) * 9 * sizeof(T),
                   "bluestein on " + std::to_string(size) + " points");
    inner_ = make_mixed_radix<T>(length_, {.threads = threads, .form = form});
    make_chirp();
    make_filter(form);
  }

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    const bool forward = direction == Direction::forward;
    T* work = reinterpret_cast<T*>(scratch);
    std::byte* rest = scratch + padded_bytes<T>(2 * length_);
    share(team, length_tiles_, [&](std::size_t begin, std::size_t end, int) {
      multiply(forward ? Product::plain : Product::swap_input, in, chirp_, work, begin, end);
      const std::size_t padding_end = std::min(end * wide_.lanes, length_);
      const std::size_t padding = std::min(std::max(begin * wide_.lanes, size_), padding_end);
      std::fill(work + 2 * padding, work + 2 * padding_end, T(0));
    });
    inner_->run(Direction::forward, work, work, rest, team);
    share(team, length_tiles_, [&](std::size_t begin, std::size_t end, int) {
      multiply(Product::plain, work, filter_, work, begin, end);
    });
    inner_->run(Direction::inverse, work, work, rest, team);
    share(team, size_tiles_, [&](std::size_t begin, std::size_t end, int) {
      multiply(forward ? Product::plain : Product::swap_and_scale_output, work, chirp_, out, begin,
               end);
    });
  }

  std::size_t scratch_bytes(int workers) const override {
    return padded_bytes<T>(2 * length_) + inner_->scratch_bytes(workers);
  }
  std::size_t table_bytes() const override {
    return inner_->table_bytes() + bytes_of(chirp_) + bytes_of(filter_);
  }
  Form form() const override { return inner_->form(); }

 private:
  using Table = AlignedVector<Twiddle<T>>;

  void make_chirp() {
    const UnitRoots roots(2 * size_);
    chirp_.resize(2 * size_);
    std::size_t square = 0;  // k^2 mod 2N, kept in integers so that large k lose nothing
    for (std::size_t k = 0; k < size_; ++k) {
      const std::complex<double> root = roots[square];
      chirp_[2 * k] = static_cast<Twiddle<T>>(root.real());
      chirp_[2 * k + 1] = static_cast<Twiddle<T>>(root.imag());
      square += 2 * k + 1;
      if (square >= 2 * size_) square -= 2 * size_;
    }
  }

  void make_filter(Form form) {
    filter_.resize(2 * length_);
    for (std::size_t k = 0; k < size_; ++k) {
      for (const std::size_t place : {k, k == 0 ? 0 : length_ - k}) {
        filter_[2 * place] = chirp_[2 * k];
        filter_[2 * place + 1] = -chirp_[2 * k + 1];
      }
    }
    const auto transform = [&](const Kernel<Twiddle<T>>& kernel) {
      AlignedVector<std::byte> scratch(kernel.scratch_bytes(1));
      kernel.run(Direction::forward, filter_.data(), filter_.data(), scratch.data(), nullptr);
    };
    if constexpr (std::is_same_v<T, Twiddle<T>>) {
      transform(*inner_);
    } else {
      transform(*make_mixed_radix<Twiddle<T>>(length_, {.form = form}));
    }
  }

  /// Tiles [begin, end), as far as the table goes.
  void multiply(Product product, const T* in, const Table& factors, T* out, std::size_t begin,
                std::size_t end) const {
    const std::size_t block = 2 * wide_.lanes;
    const std::size_t first = begin * block;
    const std::size_t last = std::min(end * block, factors.size());
    if (first >= last) return;
    const std::size_t tiles = (last - first) >> std::countr_zero(block);
    const std::size_t tail = first + tiles * block;
    const auto which = static_cast<std::size_t>(product);
    wide_.multiply[which](in + first, factors.data() + first, out + first, tiles, scale_);
    if (tail == last) return;
    scalar_pass_set<T>().multiply[which](in + tail, factors.data() + tail, out + tail,
                                         (last - tail) / 2, scale_);
  }

  std::size_t size_;
  std::size_t length_;
  const PassSet<T>& wide_;
  // Worked out once, since a few divisions are a third of the time of a small transform.
  std::size_t size_tiles_;
  std::size_t length_tiles_;
  Twiddle<T> scale_;
  KernelPtr<T> inner_;
  Table chirp_;
  Table filter_;
};

template <typename T>
KernelPtr<T> make_bluestein(std::size_t size, const PlanOptions& options) {
  return std::make_unique<BluesteinKernel<T>>(size, options.form, options.threads);
}

OperationCount count_bluestein(std::size_t size) {
  return count_kernel(BluesteinKernel<Counted>(size, Form::scalar, 1), size);
}

}  // namespace

AlgorithmEntry bluestein_entry() {
  return {Algorithm::bluestein,
          "bluestein",
          "any size",
          [](std::size_t /*size*/) { return true; },
          {{make_bluestein<float>, make_bluestein<double>}, count_bluestein}};
}

}  // namespace prismfft::detail
