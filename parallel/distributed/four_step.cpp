#include "parallel/distributed/four_step.hpp"

#include <cmath>

#include "fft/plan/roots.hpp"
#include "parallel/distributed/pointwise.hpp"

namespace prismfft::parallel {
namespace {

constexpr std::size_t kStripColumns = 16;

}  // namespace

std::optional<MatrixSize> matrix_for(std::size_t size, Algorithm algorithm, int ranks) {
  const auto root = static_cast<std::size_t>(std::sqrt(static_cast<double>(size)));
  const std::size_t fewest_rows = std::clamp<std::size_t>(root / 2, 1, ranks);
  for (std::size_t rows = root; rows >= fewest_rows; --rows) {
    if (size % rows == 0 && accepts(algorithm, rows) && accepts(algorithm, size / rows)) {
      return MatrixSize{rows, size / rows};
    }
  }
  return std::nullopt;
}

template <typename T>
FourStep<T>::FourStep(Crew& crew, MatrixSize matrix, const Layout& shares, std::size_t most_held,
                      const PlanOptions& options)
    : crew_(crew),
      passes_{Panels(matrix.rows, matrix.columns, sizeof(Complex), shares, crew.threads()),
              Panels(matrix.columns, matrix.rows, sizeof(Complex), shares, crew.threads())},
      exchange_(crew, passes_, most_held),
      first_kernels_(crew, passes_[0], options),
      second_kernels_(crew, passes_[1], options),
      blocks_(passes_[1].columns_of(crew.rank()).size() * matrix.columns) {
  if (blocks_.empty()) return;
  make_strips();
  make_twiddles();
}

template <typename T>
void FourStep<T>::make_strips() {
  const std::size_t own_rows = passes_[1].columns_of(crew_.rank()).size();
  for (int rank = 0; rank < crew_.ranks(); ++rank) {
    for (std::size_t round = 0; round < passes_[0].rounds(); ++round) {
      const Range panel = passes_[0].panel(round, rank);
      for (std::size_t column = panel.begin; column < panel.end; column += kStripColumns) {
        const Range columns{column, std::min(column + kStripColumns, panel.end)};
        strips_.push_back({columns, panel.begin * own_rows + (column - panel.begin), panel.size()});
        widest_strip_ = std::max(widest_strip_, columns.size());
      }
    }
  }
}

template <typename T>
void FourStep<T>::make_twiddles() {
  const detail::UnitRoots roots(passes_[0].rows() * passes_[0].columns());
  const std::size_t own_rows = passes_[1].columns_of(crew_.rank()).size();
  coarse_.reserve(own_rows * strips_.size());
  fine_.reserve(own_rows * widest_strip_);
  for (std::size_t round = 0; round < passes_[1].rounds(); ++round) {
    const Range rows = passes_[1].panel(round, crew_.rank());
    const auto append_column = [&](detail::AlignedVector<Complex>& table, std::size_t column) {
      for (std::size_t row = rows.begin; row < rows.end; ++row) {
        table.push_back(Complex(roots[row * column]));
      }
    };
    for (const Strip& strip : strips_) append_column(coarse_, strip.columns.begin);
    for (std::size_t column = 0; column < widest_strip_; ++column) append_column(fine_, column);
  }
}

template <typename T>
void FourStep<T>::fill_transposed(Direction direction, std::size_t round) {
  const Range rows = passes_[1].panel(round, crew_.rank());
  if (rows.size() == 0) return;
  const std::size_t earlier_rows = rows.begin - passes_[1].columns_of(crew_.rank()).begin;
  const Complex* coarse = coarse_.data() + earlier_rows * strips_.size();
  const Complex* fine = fine_.data() + earlier_rows * widest_strip_;
  auto* panel = reinterpret_cast<Complex*>(exchange_.panel(round));
  const auto source_of = [&](const Strip& strip) {
    return blocks_.data() + strip.offset + earlier_rows * strip.stride;
  };
  detail::share(crew_.team(), strips_.size(), [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t i = begin; i < end; ++i) {
      const Strip& strip = strips_[i];
      transpose_twiddled<T>(
          {source_of(strip), strip.stride, rows.size(), strip.columns.size(),
           coarse + i * rows.size(), fine, source_of(strips_[std::min(i + 1, end - 1)])},
          direction == Direction::inverse, panel + strip.columns.begin * rows.size());
    }
  });
}

template <typename T>
void FourStep<T>::run(Direction direction, const Layout& from, const T* in, const Layout& to,
                      T* out) {
  const Panels& first = passes_[0];
  const Panels& second = passes_[1];
  exchange_.pipeline(
      first.rounds(), [&](std::size_t round) { exchange_.start_gather(first, round, from, in); },
      [&](std::size_t round) {
        first_kernels_.run(direction, first.panel(round, crew_.rank()).size(),
                           exchange_.panel(round));
        exchange_.start_handover(first, round, second, blocks_.data());
      },
      [](std::size_t) {});
  exchange_.pipeline(
      second.rounds(), [](std::size_t) {},
      [&](std::size_t round) {
        crew_.ledger().compute([&] { fill_transposed(direction, round); });
        second_kernels_.run(direction, second.panel(round, crew_.rank()).size(),
                            exchange_.panel(round));
        exchange_.start_scatter(second, round, to, out);
      },
      [&](std::size_t round) { exchange_.finish_scatter(second, round, to, out); });
}

template <typename T>
Footprint FourStep<T>::footprint() const {
  Footprint total{bytes_of(strips_) + bytes_of(coarse_) + bytes_of(fine_),
                  exchange_.bytes() + bytes_of(blocks_)};
  total += first_kernels_.footprint();
  return total += second_kernels_.footprint();
}

template class FourStep<float>;
template class FourStep<double>;

}  // namespace prismfft::parallel
