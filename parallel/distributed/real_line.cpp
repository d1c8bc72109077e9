// One real transform, through a complex one: of half the size where the size is even.
#include <complex>

#include "fft/plan/roots.hpp"
#include "parallel/distributed/spread.hpp"

namespace prismfft::parallel {
namespace {

// Pair k is points 2k and 2k + 1, and goes to the owner of the first.
Layout pairs_layout(const Layout& signal) {
  Layout pairs = signal;
  for (std::size_t& cut : pairs.cuts) cut = (cut + 1) / 2;
  return pairs;
}

template <typename Body>
void compute_each(Crew& crew, std::size_t count, const Body& body) {
  crew.ledger().compute([&] {
    detail::share(crew.team(), count, [&](std::size_t begin, std::size_t end, int) {
      for (std::size_t i = begin; i < end; ++i) body(i);
    });
  });
}

template <typename T>
class WidenedRealLine final : public Executor<T> {
 public:
  WidenedRealLine(Crew& crew, const Layout& signal, const PlanOptions& options)
      : crew_(crew),
        points_(signal.of(crew.rank()).size()),
        bins_(real_bins_layout(signal).of(crew.rank())),
        has_nyquist_bin_(signal.total() % 2 == 0 && bins_.size() > 0 &&
                         2 * bins_.end > signal.total()),
        work_(std::max(points_, bins_.size())),
        line_(make_complex_line<T>(crew, signal.total(), signal, real_bins_layout(signal),
                                   options)) {}

  void prepare() override { line_->prepare(); }

  void run(Direction direction, const T* in, T* out) override {
    auto* work = reinterpret_cast<T*>(work_.data());
    if (direction == Direction::forward) {
      compute_each(crew_, points_, [&](std::size_t i) { work_[i] = in[i]; });
      line_->run(direction, work, out);
      if (bins_.begin == 0 && bins_.size() > 0) out[1] = 0;
      if (has_nyquist_bin_) out[2 * bins_.size() - 1] = 0;
      return;
    }
    // Each missing bin is the conjugate of one that is there, and adds the same real part.
    compute_each(crew_, 2 * bins_.size(), [&](std::size_t i) { work[i] = 2 * in[i]; });
    if (bins_.begin == 0 && bins_.size() > 0) work_[0] = in[0];
    if (has_nyquist_bin_) work_[bins_.size() - 1] = in[2 * bins_.size() - 2];
    line_->run(direction, work, work);
    compute_each(crew_, points_, [&](std::size_t i) { out[i] = work_[i].real(); });
  }

  Footprint footprint() const override { return line_->footprint() += {0, bytes_of(work_)}; }

 private:
  Crew& crew_;
  std::size_t points_;
  Range bins_;
  bool has_nyquist_bin_;
  detail::AlignedVector<std::complex<T>> work_;
  ExecutorPtr<T> line_;
};

template <typename T>
class PairedRealLine final : public Executor<T> {
 public:
  PairedRealLine(Crew& crew, const Layout& signal, const PlanOptions& options)
      : crew_(crew),
        half_(signal.total() / 2),
        points_(signal.ranges()),
        paired_points_(pairs_layout(signal).times(2).ranges()),
        pairs_(pairs_layout(signal).ranges()),
        bins_(real_bins_layout(signal).ranges()),
        transfers_(crew.comm()),
        line_(make_complex_line<T>(crew, half_, pairs_layout(signal), pairs_layout(signal),
                                   options)) {
    for (const Range bins : bins_)
      mirrors_.push_back({half_ + 1 - bins.end, half_ + 1 - bins.begin});
    const Range own = bins_[crew.rank()];
    const detail::UnitRoots roots(signal.total());
    twiddles_.resize(own.size());
    for (std::size_t i = 0; i < own.size(); ++i) twiddles_[i] = Complex(roots[own.begin + i]);
    mirror_.resize(own.size());
    if (points_ != paired_points_) work_.resize(pairs_[crew.rank()].size());
  }

  void prepare() override { line_->prepare(); }

  void run(Direction direction, const T* in, T* out) override {
    if (direction == Direction::forward) {
      forward(in, out);
    } else {
      inverse(in, out);
    }
  }

  Footprint footprint() const override {
    return line_->footprint() += {bytes_of(twiddles_), bytes_of(mirror_) + bytes_of(work_)};
  }

 private:
  using Complex = std::complex<T>;

  // Bin k from the values at k and N/2 - k: their even part, plus their odd part times `turn`.
  static Complex untangled(Complex own, Complex mirror, Complex turn) {
    const Complex even = own + std::conj(mirror);
    const Complex odd = own - std::conj(mirror);
    return Complex(even.real() + (odd.real() * turn.real() - odd.imag() * turn.imag()),
                   even.imag() + (odd.real() * turn.imag() + odd.imag() * turn.real())) *
           T{0.5};
  }

  Complex mirror_of(std::size_t i) const { return mirror_[mirror_.size() - 1 - i]; }

  void forward(const T* in, T* out) {
    const bool paired = points_ == paired_points_;
    if (!paired) exchange_ranges(crew_, transfers_, points_, paired_points_, sizeof(T), in, out);
    line_->run(Direction::forward, paired ? in : out, out);
    exchange_ranges(crew_, transfers_, pairs_, mirrors_, sizeof(Complex), out, mirror_.data());

    // The half-size spectrum is periodic: its value at N/2 is its value at 0.
    auto* bins = reinterpret_cast<Complex*>(out);
    const Range own = bins_[crew_.rank()];
    if (own.size() == 0) return;
    if (own.end > half_) bins[own.size() - 1] = mirror_.front();
    if (own.begin == 0) mirror_.back() = bins[0];
    compute_each(crew_, own.size(), [&](std::size_t i) {
      bins[i] = untangled(bins[i], mirror_of(i), {twiddles_[i].imag(), -twiddles_[i].real()});
    });
    if (own.end > half_) bins[own.size() - 1].imag(0);
  }

  void inverse(const T* in, T* out) {
    exchange_ranges(crew_, transfers_, bins_, mirrors_, sizeof(Complex), in, mirror_.data());
    const bool paired = points_ == paired_points_;
    const auto* bins = reinterpret_cast<const Complex*>(in);
    Complex* pairs = paired ? reinterpret_cast<Complex*>(out) : work_.data();
    const Range own = pairs_[crew_.rank()];
    compute_each(crew_, own.size(), [&](std::size_t i) {
      pairs[i] = untangled(bins[i], mirror_of(i), {twiddles_[i].imag(), twiddles_[i].real()});
    });
    if (own.begin == 0 && own.size() > 0) {
      pairs[0] = untangled(bins[0].real(), mirror_of(0).real(), {0, 1});
    }
    line_->run(Direction::inverse, reinterpret_cast<T*>(pairs), reinterpret_cast<T*>(pairs));
    if (!paired) exchange_ranges(crew_, transfers_, paired_points_, points_, sizeof(T), pairs, out);
  }

  Crew& crew_;
  std::size_t half_;
  std::vector<Range> points_;
  std::vector<Range> paired_points_;
  std::vector<Range> pairs_;
  std::vector<Range> bins_;
  std::vector<Range> mirrors_;  // N/2 - k for each rank's bins k
  Transfers transfers_;
  ExecutorPtr<T> line_;
  detail::AlignedVector<Complex> twiddles_;
  detail::AlignedVector<Complex> mirror_;
  detail::AlignedVector<Complex> work_;
};

}  // namespace

Layout real_bins_layout(const Layout& signal) {
  Layout bins = signal;
  for (std::size_t& cut : bins.cuts) cut = cut == signal.total() ? cut / 2 + 1 : (cut + 1) / 2;
  return bins;
}

template <typename T>
ExecutorPtr<T> make_real_line(Crew& crew, const Layout& signal, const PlanOptions& options) {
  // Radix-4 takes 4^k but not half of it, and a convolution would cost more than the whole size.
  const std::size_t size = signal.total();
  if (size % 2 == 0 &&
      (accepts(options.algorithm, size / 2) || !accepts(options.algorithm, size))) {
    return std::make_unique<PairedRealLine<T>>(crew, signal, options);
  }
  return std::make_unique<WidenedRealLine<T>>(crew, signal, options);
}

template ExecutorPtr<float> make_real_line(Crew&, const Layout&, const PlanOptions&);
template ExecutorPtr<double> make_real_line(Crew&, const Layout&, const PlanOptions&);

}  // namespace prismfft::parallel
