// A tile of short real lines of any kind, as a product with the matrix of its definition. One loop
// of fused operations beats the several passes of a fast method.
#include "fft/solvers/composite.hpp"
#include "fft/solvers/trigonometric/definition.hpp"

namespace prismfft::detail {
namespace {

constexpr std::size_t kLongestMatrixLine = 64;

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
    const Definition definition(task.axis(), task.setting.orthogonal, direction);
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
  return Breakdown{15 + rows * (1 + 0.7 * static_cast<double>(task.size()))};
}

}  // namespace

Solver matrix_solver() {
  return {"matrix", Algorithm::mixed_radix, fit_matrix, kBuilds<DenseKernel>};
}

}  // namespace prismfft::detail
