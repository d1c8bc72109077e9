// A forward transform whose numbers are blocks, so that each lane holds a problem of its own.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "fft/passes/pass_set.hpp"
#include "fft/plan/aligned.hpp"

namespace prismfft::detail {

/// Adjacent tiles outside a LaneTransform's buffer.
template <typename T>
struct Tiles {
  T* data;
  std::ptrdiff_t row_stride;
  std::size_t tile_stride;
  std::size_t count;
};

constexpr std::ptrdiff_t as_step(std::size_t scalars) {
  return static_cast<std::ptrdiff_t>(scalars);
}

enum class Source { interleaved, blocks };
/// Padding keeps strides from crowding a few cache sets. Without it, the results are consecutive.
enum class Padding { padded, none };

/// Decimation in time, depth first, in place in a buffer of footprint() scalars for each tile.
/// Input enters at its digit-reversed position, so there is no reordering pass.
template <typename T>
class LaneTransform {
 public:
  /// The first radix is the leaves'. `array_bytes` is the size of the whole array that it works on.
  LaneTransform(const PassSet<T>& passes, std::span<const int> radices, std::size_t array_bytes,
                Padding padding = Padding::padded);

  std::size_t size() const { return size_; }
  std::size_t footprint() const { return footprint_; }
  std::size_t table_bytes() const { return bytes_of(twiddles_) + bytes_of(leaf_positions_); }
  /// Where each input belongs in the buffer.
  std::vector<std::uint32_t> input_positions() const;
  /// Where each result is after complete().
  std::vector<std::uint32_t> output_positions() const;

  /// The first pass, from outside into consecutive buffers. The unscaled inverse reads the rows
  /// backwards. Needs two radices or more, of which the last may be 1.
  void gather(Source source, Direction direction, const Tiles<const T>& in, T* buffers) const;
  /// After gather(), all passes but the last.
  void combine(T* buffer) const { run_below(buffer, levels_.size() - 1, false); }
  /// All passes but the last, on input that is already at its positions.
  void combine_placed(T* buffer) const { run_below(buffer, levels_.size() - 1, true); }
  /// For workers that share one tile, given three radices or more: combine_placed() on one of the
  /// parts that the last pass combines, and finish() on some of that pass's pieces.
  std::size_t parts() const { return levels_.size() < 3 ? 0 : levels_.back().radix; }
  void combine_placed_part(T* buffer, std::size_t part) const;
  std::size_t pieces() const { return levels_.back().loop.outer; }
  void finish_pieces(const T* buffer, const Tiles<T>& out, std::size_t begin,
                     std::size_t end) const;
  /// The last pass, in place.
  void complete(T* buffer) const { run_level(buffer, levels_.size() - 1); }
  /// The last pass, from consecutive buffers to interleaved output.
  void finish(const T* buffers, const Tiles<T>& out) const;

 private:
  struct Level {
    std::size_t radix;
    std::size_t span;  ///< points in each of the transforms that it combines
    std::size_t leg;   ///< scalars from one of those to the next
    std::size_t first_twiddle;
    const typename PassSet<T>::Radix* passes;
    PassLoop loop;  ///< one in-place combination
  };

  std::ptrdiff_t prefetch_distance(std::ptrdiff_t row, std::size_t tiles) const;
  std::size_t position_of(std::size_t input) const;
  void run_level(T* buffer, std::size_t level) const;
  void run_below(T* buffer, std::size_t level, bool with_leaves) const;
  void run_chunks(T* buffer, std::size_t chunks, bool with_leaves) const;

  bool prefetches_;
  std::size_t block_;
  std::size_t size_ = 1;
  std::size_t footprint_;
  /// The first two levels make a chunk, which is contiguous. Chunks are padded apart.
  std::size_t chunk_ = 1;
  std::size_t chunk_stride_ = 0;
  std::size_t chunks_at_once_ = 1;
  std::vector<Level> levels_;
  AlignedVector<Twiddle<T>> twiddles_;
  std::vector<std::uint32_t> leaf_positions_;
};

/// `radices`, with passes of radix 1, which only copy, added to make up `count`.
inline std::vector<int> at_least(std::size_t count, std::vector<int> radices) {
  radices.resize(std::max(count, radices.size()), 1);
  return radices;
}

/// Calls body(first tile, whole tiles, ragged) on groups of at most `width` of the whole tiles
/// [begin, end). `ragged` adds the overlapping last tile to the last group: it has to be read
/// before its neighbour is written, and by the same worker.
template <typename Body>
void for_each_tile_group(std::size_t begin, std::size_t end, std::size_t width, std::size_t columns,
                         std::size_t lanes, const Body& body) {
  for (std::size_t first = begin; first < end; first += width) {
    const std::size_t count = std::min(width, end - first);
    const std::size_t covered = (first + count) * lanes;
    body(first, count, covered < columns && covered + lanes > columns);
  }
}

/// How many tiles to do side by side. Arrays past the cache are read and written in wide pieces;
/// smaller ones go faster with one tile, which stays in the first-level cache.
std::size_t tile_group_width(std::size_t array_bytes, std::size_t buffer_bytes,
                             std::size_t block_bytes);

}  // namespace prismfft::detail
