#include "fft/mixed_radix/column_stage.hpp"

#include "fft/mixed_radix/schedule.hpp"
#include "fft/plan/roots.hpp"
#include "fft/simd/lane_order.hpp"

namespace prismfft::detail {

template <typename T>
ColumnStage<T>::ColumnStage(const PassSet<T>& passes, const std::vector<int>& radices,
                            std::vector<std::uint32_t> positions, std::size_t tile_stride,
                            double inverse_scale)
    : passes_(passes),
      down_(passes, at_least(2, radices), product_of(radices) * positions.size() * 2 * sizeof(T)),
      width_(tile_group_width(down_.size() * positions.size() * 2 * sizeof(T),
                              down_.footprint() * sizeof(T), 2 * passes.lanes * sizeof(T))),
      positions_(std::move(positions)),
      row_offsets_(down_.output_positions()) {
  const std::size_t lanes = passes.lanes;
  const std::size_t rows = down_.size();
  const std::size_t columns = positions_.size();
  width_ = std::min(width_, columns / lanes);
  positions_.reserve(columns + 1);
  positions_.push_back(positions_.front());

  const UnitRoots roots(rows * columns);
  tile_twiddles_.resize(2 * tiles_in(columns, lanes) * rows);
  Twiddle<T>* next = tile_twiddles_.data();
  for (std::size_t tile = 0; tile < tiles_in(columns, lanes); ++tile) {
    const std::size_t column = tile_start(tile, columns, lanes);
    for (std::size_t row = 0; row < rows; ++row) {
      next = fill_block(next, 1, [&](std::size_t) { return roots[row * column]; });
    }
  }
  lane_steps_.resize(2 * lanes * rows);
  next = lane_steps_.data();
  for (std::size_t row = 0; row < rows; ++row) {
    next = fill_block(next, lanes, [&](std::size_t i) { return roots.minus_one(row * i); });
  }
  turn_ = {.rows = rows,
           .columns = columns,
           .positions = positions_.data(),
           .tile_stride = tile_stride,
           .tile_twiddles = tile_twiddles_.data(),
           .lane_steps = lane_steps_.data(),
           .row_offsets = row_offsets_.data(),
           .inverse_scale = static_cast<Twiddle<T>>(inverse_scale)};
}

template <typename T>
std::size_t ColumnStage<T>::table_bytes() const {
  return down_.table_bytes() + bytes_of(positions_) + bytes_of(row_offsets_) +
         bytes_of(tile_twiddles_) + bytes_of(lane_steps_);
}

template <typename T>
void ColumnStage<T>::run(Direction direction, const T* in, T* tiles, T* buffers, std::size_t begin,
                         std::size_t end) const {
  for_each_tile_group(begin, end, width_, turn_.columns, passes_.lanes,
                      [&](std::size_t first, std::size_t count, bool ragged) {
                        run_tiles(direction, in, tiles, buffers, first, count);
                        if (ragged) run_tiles(direction, in, tiles, buffers, first + count, 1);
                      });
}

template <typename T>
void ColumnStage<T>::run_tiles(Direction direction, const T* in, T* tiles, T* buffers,
                               std::size_t first, std::size_t count) const {
  const std::size_t column = tile_start(first, turn_.columns, passes_.lanes);
  down_.gather(Source::interleaved, direction,
               {in + 2 * column, as_step(2 * turn_.columns), 2 * passes_.lanes, count}, buffers);
  for (std::size_t i = 0; i < count; ++i) {
    T* buffer = buffers + i * down_.footprint();
    down_.combine(buffer);
    down_.complete(buffer);
    passes_.turn_blocks[index_of(direction)](buffer, tiles, turn_, first + i);
  }
}

template class ColumnStage<float>;
template class ColumnStage<double>;
template class ColumnStage<Counted>;

}  // namespace prismfft::detail
