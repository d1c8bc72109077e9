// The first half of a large transform: several passes down each column, then the turn.
#pragma once

#include "fft/mixed_radix/lane_transform.hpp"

namespace prismfft::detail {

template <typename T>
class ColumnStage {
 public:
  /// `positions` and `tile_stride` lay out the tiles of rows that it writes, as in Turn.
  ColumnStage(const PassSet<T>& passes, const std::vector<int>& radices,
              std::vector<std::uint32_t> positions, std::size_t tile_stride, double inverse_scale);
  ColumnStage(const ColumnStage&) = delete;
  ColumnStage& operator=(const ColumnStage&) = delete;

  std::size_t items() const { return turn_.columns / passes_.lanes; }
  std::size_t buffer_scalars() const { return width_ * down_.footprint(); }
  std::size_t table_bytes() const;

  void run(Direction direction, const T* in, T* tiles, T* buffers, std::size_t begin,
           std::size_t end) const;

 private:
  void run_tiles(Direction direction, const T* in, T* tiles, T* buffers, std::size_t first,
                 std::size_t count) const;

  const PassSet<T>& passes_;
  LaneTransform<T> down_;
  std::size_t width_;
  std::vector<std::uint32_t> positions_;
  std::vector<std::uint32_t> row_offsets_;
  AlignedVector<Twiddle<T>> tile_twiddles_;
  AlignedVector<Twiddle<T>> lane_steps_;
  Turn<T> turn_;
};

}  // namespace prismfft::detail
