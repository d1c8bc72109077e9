#include "fft/passes/direct_turn.hpp"

#include "fft/plan/roots.hpp"
#include "fft/simd/lane_order.hpp"

namespace prismfft::detail {

template <typename T>
AlignedVector<Twiddle<T>> turn_twiddles(std::size_t rows, std::size_t columns, std::size_t lanes,
                                        double scale) {
  const UnitRoots roots(rows * columns);
  AlignedVector<Twiddle<T>> twiddles(tiles_in(columns, lanes) * (rows - 1) * 2 * lanes);
  Twiddle<T>* next = twiddles.data();
  for (std::size_t tile = 0; tile < tiles_in(columns, lanes); ++tile) {
    const std::size_t column = tile_start(tile, columns, lanes);
    for (std::size_t row = 1; row < rows; ++row) {
      next =
          fill_block(next, lanes, [&](std::size_t i) { return scale * roots[row * (column + i)]; });
    }
  }
  return twiddles;
}

template <typename T>
DirectTurn<T>::DirectTurn(const PassSet<T>& passes, std::size_t rows,
                          std::vector<std::uint32_t> positions, std::size_t tile_stride,
                          double inverse_scale)
    : passes_(passes.radix[rows].turn),
      whole_tiles_(positions.size() / passes.lanes),
      tiles_(tiles_in(positions.size(), passes.lanes)),
      twiddles_(turn_twiddles<T>(rows, positions.size(), passes.lanes)),
      positions_(std::move(positions)) {
  const std::size_t columns = positions_.size();
  positions_.reserve(columns + 1);
  positions_.push_back(positions_.front());
  turn_ = {.rows = rows,
           .columns = columns,
           .positions = positions_.data(),
           .tile_stride = tile_stride,
           .twiddles = twiddles_.data(),
           .inverse_scale = static_cast<Twiddle<T>>(inverse_scale)};
}

template AlignedVector<float> turn_twiddles<float>(std::size_t, std::size_t, std::size_t, double);
template AlignedVector<double> turn_twiddles<double>(std::size_t, std::size_t, std::size_t, double);
template AlignedVector<double> turn_twiddles<Counted>(std::size_t, std::size_t, std::size_t,
                                                      double);
template class DirectTurn<float>;
template class DirectTurn<double>;
template class DirectTurn<Counted>;

}  // namespace prismfft::detail
