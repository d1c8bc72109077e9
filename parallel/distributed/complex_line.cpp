// One complex transform: by four steps where the size factors well, and elsewhere by Bluestein's
// convolution with a chirp, at a size that does.
#include <bit>

#include "fft/plan/roots.hpp"
#include "parallel/distributed/four_step.hpp"
#include "parallel/distributed/pointwise.hpp"
#include "parallel/distributed/spread.hpp"

namespace prismfft::parallel {
namespace {

std::size_t larger_part(const Crew& crew, const Layout& a, const Layout& b) {
  return std::max(a.of(crew.rank()).size(), b.of(crew.rank()).size());
}

template <typename T>
class FactoredLine final : public Executor<T> {
 public:
  FactoredLine(Crew& crew, MatrixSize matrix, const Layout& signal, const Layout& spectrum,
               const PlanOptions& options)
      : signal_(signal),
        spectrum_(spectrum),
        steps_(crew, matrix, signal, larger_part(crew, signal, spectrum), options) {}

  void run(Direction direction, const T* in, T* out) override {
    const bool forward = direction == Direction::forward;
    steps_.run(direction, forward ? signal_ : spectrum_, in, forward ? spectrum_ : signal_, out);
  }

  Footprint footprint() const override { return steps_.footprint(); }

 private:
  Layout signal_;
  Layout spectrum_;
  FourStep<T> steps_;
};

// The first of 4, 5 and 6 times a power of two that is long enough and suits the algorithm.
MatrixSize convolution_matrix(std::size_t size, Algorithm algorithm, int ranks) {
  for (std::size_t power = std::max<std::size_t>(std::bit_floor(size) / 4, 1);; power *= 2) {
    for (const std::size_t padded : {4 * power, 5 * power, 6 * power}) {
      if (padded + 1 < 2 * size) continue;
      if (const auto matrix = matrix_for(padded, algorithm, ranks)) return *matrix;
    }
  }
}

template <typename T>
class ChirpLine final : public Executor<T> {
 public:
  ChirpLine(Crew& crew, std::size_t size, MatrixSize matrix, const Layout& signal,
            const Layout& spectrum, const PlanOptions& options)
      : crew_(crew),
        size_(size),
        signal_(signal),
        spectrum_(spectrum),
        padded_(signal.resized(matrix.rows * matrix.columns)),
        filter_(padded_.of(crew.rank()).size()),
        work_(std::max(filter_.size(), larger_part(crew, signal, spectrum))),
        steps_(crew, matrix, signal, work_.size(), options) {
    const detail::UnitRoots roots(2 * size);
    // exp(-pi i k^2 / N), with the square reduced exactly.
    const auto chirp = [&](std::size_t k) {
      return Complex(roots[static_cast<std::size_t>(__uint128_t{k} * k % (2 * size))]);
    };
    const auto chirps = [&](Range range) {
      Table table(range.size());
      for (std::size_t i = 0; i < table.size(); ++i) table[i] = chirp(range.begin + i);
      return table;
    };
    signal_chirp_ = chirps(signal.of(crew.rank()));
    if (signal != spectrum) spectrum_chirp_ = chirps(spectrum.of(crew.rank()));
    for (std::size_t i = 0; i < filter_.size(); ++i) {
      const std::size_t index = padded_.of(crew.rank()).begin + i;
      const std::size_t distance = std::min(index, padded_.total() - index);
      if (distance < size) filter_[i] = std::conj(chirp(distance));
    }
  }

  void prepare() override {
    auto* filter = reinterpret_cast<T*>(filter_.data());
    steps_.run(Direction::forward, padded_, filter, padded_, filter);
  }

  // The filter is symmetric, so conjugating every factor gives the inverse.
  void run(Direction direction, const T* in, T* out) override {
    const bool inverse = direction == Direction::inverse;
    const Table& spectrum_chirp = signal_ == spectrum_ ? signal_chirp_ : spectrum_chirp_;
    auto* work = reinterpret_cast<T*>(work_.data());
    multiply(in, inverse ? spectrum_chirp : signal_chirp_, inverse, 1, work);
    steps_.run(Direction::forward, inverse ? spectrum_ : signal_, work, padded_, work);
    multiply(work, filter_, inverse, 1, work);
    steps_.run(Direction::inverse, padded_, work, inverse ? signal_ : spectrum_, out);
    const auto scale = static_cast<T>(inverse ? 1 / static_cast<double>(size_) : 1);
    multiply(out, inverse ? signal_chirp_ : spectrum_chirp, inverse, scale, out);
  }

  Footprint footprint() const override {
    return steps_.footprint() +=
           {bytes_of(signal_chirp_) + bytes_of(spectrum_chirp_) + bytes_of(filter_),
            bytes_of(work_)};
  }

 private:
  using Complex = std::complex<T>;
  using Table = detail::AlignedVector<Complex>;

  void multiply(const T* in, const Table& factors, bool conjugate, T scale, T* out) {
    crew_.ledger().compute([&] {
      detail::share(crew_.team(), factors.size(), [&](std::size_t begin, std::size_t end, int) {
        multiply_points(reinterpret_cast<const Complex*>(in) + begin, factors.data() + begin,
                        end - begin, conjugate, scale, reinterpret_cast<Complex*>(out) + begin);
      });
    });
  }

  Crew& crew_;
  std::size_t size_;
  Layout signal_;
  Layout spectrum_;
  Layout padded_;
  Table signal_chirp_;
  Table spectrum_chirp_;  // empty where the layouts are the same
  Table filter_;
  Table work_;
  FourStep<T> steps_;
};

}  // namespace

template <typename T>
ExecutorPtr<T> make_complex_line(Crew& crew, std::size_t size, const Layout& signal,
                                 const Layout& spectrum, const PlanOptions& options) {
  if (const auto matrix = matrix_for(size, options.algorithm, crew.ranks())) {
    return std::make_unique<FactoredLine<T>>(crew, *matrix, signal, spectrum, options);
  }
  return std::make_unique<ChirpLine<T>>(crew, size,
                                        convolution_matrix(size, options.algorithm, crew.ranks()),
                                        signal, spectrum, options);
}

template ExecutorPtr<float> make_complex_line(Crew&, std::size_t, const Layout&, const Layout&,
                                              const PlanOptions&);
template ExecutorPtr<double> make_complex_line(Crew&, std::size_t, const Layout&, const Layout&,
                                               const PlanOptions&);

}  // namespace prismfft::parallel
