// The first pass of a vector form: one butterfly down the columns of a short, wide matrix.
#pragma once

#include <cstdint>
#include <vector>

#include "fft/passes/pass_set.hpp"
#include "fft/plan/aligned.hpp"

namespace prismfft::detail {

/// Turn::twiddles for a rows x columns matrix.
template <typename T>
AlignedVector<Twiddle<T>> turn_twiddles(std::size_t rows, std::size_t columns, std::size_t lanes,
                                        double scale = 1);

/// With N = rows x columns, leaves rows / L tiles of `columns` blocks. In either direction, what
/// remains is a forward transform of each tile's blocks, and store_interleaved() of result k of
/// tile t at point k * rows + t * L.
template <typename T>
class DirectTurn {
 public:
  /// `positions` says, in scalars, where a tile keeps each of its inputs. `passes` has a turn of
  /// `rows`, as every vector set does for its own lane count, and there are at least L columns.
  DirectTurn(const PassSet<T>& passes, std::size_t rows, std::vector<std::uint32_t> positions,
             std::size_t tile_stride, double inverse_scale);
  DirectTurn(const DirectTurn&) = delete;
  DirectTurn& operator=(const DirectTurn&) = delete;

  void run(Direction direction, const T* in, T* blocks, Team* team) const {
    const auto pass = passes_[index_of(direction)];
    // A last tile that overlaps its neighbour stays with it, so that no two workers write one
    // block.
    share(team, whole_tiles_, [&](std::size_t begin, std::size_t end, int /*worker*/) {
      if (begin < end) pass(in, blocks, turn_, begin, end == whole_tiles_ ? tiles_ : end);
    });
  }

  std::size_t table_bytes() const { return bytes_of(positions_) + bytes_of(twiddles_); }

 private:
  std::array<typename PassSet<T>::TurnPass, 2> passes_;
  std::size_t whole_tiles_;
  std::size_t tiles_;
  AlignedVector<Twiddle<T>> twiddles_;
  std::vector<std::uint32_t> positions_;
  Turn<T> turn_;
};

}  // namespace prismfft::detail
