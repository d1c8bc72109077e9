// A tile of short real lines of any kind, as a product with the matrix of its definition. One loop
// of fused operations beats the several passes of a fast method.
#include <cmath>
#include <numbers>

#include "fft/plan/kinds.hpp"
#include "fft/plan/roots.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

constexpr std::size_t kLongestMatrixLine = 64;

/// The weights of a transform's plain sums.
class Definition {
 public:
  Definition(const Task& task, Direction direction)
      : kind_(task.axis().kind),
        size_(task.size()),
        type_(type_of(kind_)),
        inverse_(direction == Direction::inverse),
        edge_(task.setting.orthogonal ? std::numbers::sqrt2 : 1),
        turn_(type_ == 0 ? size_ : 4 * period_of(kind_, size_)),
        roots_(turn_) {
    if (inverse_ && (type_ == 2 || type_ == 3)) type_ = 5 - type_;
  }

  /// Of scalar `n` of the input in scalar `k` of the output.
  double weight(std::size_t k, std::size_t n) const {
    if (kind_ == Kind::hartley) return root(k * n).real() - root(k * n).imag();
    if (kind_ != Kind::fourier) return trigonometric(k, n);
    if (!inverse_) return k % 2 == 0 ? root(k / 2 * n).real() : root(k / 2 * n).imag();
    const double both_halves = n < 2 || n / 2 * 2 == size_ ? 1 : 2;
    return both_halves * (n % 2 == 0 ? root(n / 2 * k).real() : root(n / 2 * k).imag());
  }

 private:
  /// Exact on the axes, so that what should be zero is.
  std::complex<double> root(std::size_t index) const {
    const std::complex<double> value = roots_[index % turn_];
    if (4 * index % turn_ != 0) return value;
    return {std::round(value.real()), std::round(value.imag())};
  }

  double trigonometric(std::size_t k, std::size_t n) const {
    // Twice each index, as a distance from the point of symmetry.
    const std::size_t whole = is_sine(kind_) ? 2 : 0;
    const std::size_t from = 2 * n + (type_ == 2 || type_ == 4 ? 1 : whole);
    const std::size_t to = 2 * k + (type_ >= 3 ? 1 : whole);
    const auto is_edge = [&](std::size_t twice) { return twice % (turn_ / 4) == 0; };
    const double value = is_sine(kind_) ? -root(from * to).imag() : root(from * to).real();
    return value * (is_edge(from) ? edge_ : 2) / (is_edge(to) ? edge_ : 1);
  }

  Kind kind_;
  std::size_t size_;
  int type_;
  bool inverse_;
  double edge_;
  std::size_t turn_;
  UnitRoots roots_;
};

template <typename T>
class DenseKernel final : public Composite<T> {
 public:
  explicit DenseKernel(const Blueprint<T>& blueprint) : Composite<T>(blueprint.task.lanes) {
    const Axis& axis = blueprint.task.axis();
    add_way(blueprint.task, Direction::forward, spectrum_scalars(axis), axis.size);
    add_way(blueprint.task, Direction::inverse, axis.size, spectrum_scalars(axis));
  }

  void run(Direction direction, const T* in, T* out, std::byte* /*scratch*/,
           Team* /*team*/) const override {
    for (const Band& band : bands_[index_of(direction)]) {
      band.product(in, out + band.offset, band.weights.data(), band.columns);
    }
  }

 private:
  /// As many rows as the registers hold sums for.
  struct Band {
    typename LoopSet<T>::Product product;
    std::size_t offset;
    std::size_t columns;
    Table<T> weights{};
  };

  void add_way(const Task& task, Direction direction, std::size_t rows, std::size_t columns) {
    const LoopSet<T>& loops = pass_set_of<T>(task.lanes, Form::vector)->loops();
    const Definition definition(task, direction);
    const std::size_t count = tiles_in(rows, kMostMatrixRows);
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t top = rows * i / count;
      const std::size_t bottom = rows * (i + 1) / count;
      Band band{loops.product[bottom - top], top * task.lanes, columns};
      band.weights.reserve((bottom - top) * columns);
      for (std::size_t column = 0; column < columns; ++column) {
        for (std::size_t row = top; row < bottom; ++row) {
          band.weights.push_back(
              static_cast<T>(task.scales.of(direction) * definition.weight(row, column)));
        }
      }
      this->count_table(bytes_of(band.weights));
      bands_[index_of(direction)].push_back(std::move(band));
    }
  }

  std::array<std::vector<Band>, 2> bands_;
};

std::optional<Breakdown> fit_matrix(const Task& task, const Recipe& /*step*/) {
  if (task.lanes < 2 || task.axis().domain != Domain::real || task.size() > kLongestMatrixLine) {
    return std::nullopt;
  }
  const auto rows = static_cast<double>(spectrum_scalars(task.axis()));
  return Breakdown{10 + rows * (1 + 0.6 * static_cast<double>(task.size()))};
}

}  // namespace

Solver matrix_solver() {
  return {"matrix", Algorithm::mixed_radix, fit_matrix, kBuilds<DenseKernel>};
}

}  // namespace prismfft::detail
