// The compiled loops of one instruction set that are not butterflies: those that go point by point
// between the transforms of a plan, and those that move lines into tiles and back.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "fft/passes/pass_set.hpp"

namespace prismfft::detail {

/// The arguments of a pointwise loop. Each loop says which of them it reads.
template <typename T>
struct Sweep {
  const T* in = nullptr;
  T* out = nullptr;
  std::size_t size = 0;
  const Twiddle<T>* table = nullptr;
  Twiddle<T> scale = 1;
  Twiddle<T> edge = 1;  ///< the scale of the points at the ends
  const std::uint32_t* indices = nullptr;
};

/// Workers take whole runs of items, so that each item meets the same vector code however many
/// workers there are.
inline constexpr std::size_t kSweepRun = 64;

/// Each does items [begin, end), and with item 0 the points that have no mirror image. They are
/// defined in fourier_loops-inl.hpp and trigonometric_loops-inl.hpp.
template <typename T>
struct Pointwise {
  using Loop = void (*)(const Sweep<T>& sweep, std::size_t begin, std::size_t end);
  using ByDirection = std::array<Loop, 2>;
  using CosineOrSine = std::array<Loop, 2>;

  Loop scale;
  ByDirection multiply;
  ByDirection untangle;
  /// Its table has a step for each item of a run, and then a twiddle for each run. An item's own
  /// twiddle is its run's times one plus its step.
  ByDirection untangle_compactly;
  Loop widen;
  Loop mirror_bins;
  Loop bins_to_hartley;
  Loop hartley_to_bins;
  Loop pick_reals;
  Loop pick_points;
  Loop pick_weighted;
  CosineOrSine extend;
  CosineOrSine take_part;
  CosineOrSine unzip;
  CosineOrSine zip;
  CosineOrSine bins_to_cosines;
  CosineOrSine cosines_to_bins;
  CosineOrSine fold;
  CosineOrSine unfold;
};

/// For an even number of pairs, the later twiddles are the earlier ones backwards with their parts
/// swapped. The table ends with the vector that starts at this item.
constexpr std::size_t last_tabled_untangling(std::size_t pairs) {
  return pairs / (pairs % 2 == 0 ? 4 : 2);
}

/// Tiles side by side in an array, and one after another in a buffer.
template <typename T>
struct TileMove {
  std::size_t rows = 0;         ///< points in each line
  std::ptrdiff_t stride = 0;    ///< from one point of a line to the next
  std::ptrdiff_t distance = 0;  ///< from one line to the next
  std::size_t tile_stride = 0;  ///< in the buffer
  T scale = T(1);               ///< on the way out
};

/// How the lines of an array lie, where that lets whole vectors be moved.
enum class Adjacency {
  reals,   ///< real lines side by side
  points,  ///< complex lines side by side
  rows,    ///< each line is consecutive scalars, at least as many as there are lanes
};

/// An odd number of reals as a matrix. A tile of its columns is 2 L wide: L as real parts and L as
/// imaginary parts. Only the rows up to the middle are kept after the turn.
template <typename T>
struct OddMatrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t tile_stride = 0;  ///< of the tiles of rows
  const std::uint32_t* row_offsets =
      nullptr;                             ///< in a tile of columns, with row 0 again at the end
  const std::uint32_t* inputs = nullptr;   ///< where each column goes in a tile of rows
  const std::uint32_t* outputs = nullptr;  ///< and where each result is
  const Twiddle<T>* twiddles = nullptr;    ///< halved, as blocks in the order of their use
};

inline constexpr std::size_t kMostLanes = 16;
inline constexpr std::size_t kMostMatrixRows = 12;

template <typename T>
struct LoopSet {
  using Move = void (*)(const T* from, T* to, const TileMove<T>& move, std::size_t tiles);
  /// A few rows of a matrix, stored by columns, times a tile.
  using Product = void (*)(const T* in, T* out, const Twiddle<T>* matrix, std::size_t columns);

  Pointwise<T> along;            ///< on one line, with consecutive points in the lanes
  Pointwise<T> across;           ///< on a tile, with a line in each lane
  std::array<Move, 3> gather{};  ///< indexed by Adjacency
  std::array<Move, 3> scatter{};
  std::array<Product, kMostMatrixRows + 1> product{};  ///< indexed by the number of rows
  /// Separates the pairs in one tile of transformed columns, and turns them into tiles of rows.
  void (*turn_real_columns)(const T* in, T* out, const OddMatrix<T>& matrix,
                            std::size_t tile) = nullptr;
  /// From tiles [begin, end) of transformed rows.
  void (*store_hartley)(const T* tiles, T* out, const OddMatrix<T>& matrix, std::size_t begin,
                        std::size_t end, T scale) = nullptr;
};

/// The loops for one line if `lanes` is 1, and otherwise for a tile.
template <typename T>
const Pointwise<T>& pointwise_loops(std::size_t lanes, Form form) {
  if (lanes == 1) return pass_sets<T>(form).front()->loops().along;
  return pass_set_of<T>(lanes, form)->loops().across;
}

}  // namespace prismfft::detail
