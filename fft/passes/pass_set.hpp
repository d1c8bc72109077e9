// The compiled inner loops of one instruction set. Plans are ordinary code that strings them
// together, so only these loops are compiled once for each instruction set.
//
// With L lanes, a *block* is L real parts and then L imaginary parts, and a *tile* is L adjacent
// columns of a matrix, one to a lane. Offsets and strides count scalars.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "fft/count/counted.hpp"
#include "fft/plan/kernel.hpp"

namespace prismfft::detail {

/// Radices up to this are straight-line code. Primes past it share one loop.
inline constexpr std::size_t kMaxUnrolledRadix = 16;
inline constexpr std::size_t kMaxRadix = 61;
inline constexpr std::size_t kMaxLoneButterfly = 64;
/// An array of this size stays in a second-level cache together with its output and scratch.
inline constexpr std::size_t kCachedArrayBytes = 300 << 10;

/// Two nested loops of butterflies.
struct PassLoop {
  struct Steps {
    std::ptrdiff_t leg = 0;  ///< between the points of one butterfly
    std::ptrdiff_t inner = 0;
    std::ptrdiff_t outer = 0;
  };
  std::size_t inner = 1;
  std::size_t outer = 1;
  Steps in;
  Steps out;
  Steps twiddles;
  std::ptrdiff_t first_leg = 0;  ///< where a pass without twiddles finds its first input
  std::ptrdiff_t ahead = 0;  ///< if not 0, how far ahead to prefetch the array outside the buffer
};

/// The step that turns transforms down the columns of a rows x columns matrix into lanes for
/// transforms along its rows: a twiddle, then an L x L transpose. Where L does not divide a side,
/// the last tile overlaps the one before it.
template <typename T>
struct Turn {
  std::size_t rows = 0;
  std::size_t columns = 0;
  /// Where each column's block goes in a tile of the output. The inverse reads it backwards from
  /// the extra last entry, which makes the forward transforms that follow into inverse ones.
  const std::uint32_t* positions = nullptr;
  std::size_t tile_stride = 0;
  const Twiddle<T>* twiddles = nullptr;  ///< Radix::turn: a block for each tile and row but row 0
  // For turn_blocks, each twiddle is a tile's point times one plus a lane's step.
  const Twiddle<T>* tile_twiddles = nullptr;   ///< a point for each tile and row
  const Twiddle<T>* lane_steps = nullptr;      ///< a block for each row
  const std::uint32_t* row_offsets = nullptr;  ///< where each row's block is in the input
  Twiddle<T> inverse_scale = 1;
};

template <typename T>
struct LoopSet;
template <typename T>
const LoopSet<T>& scalar_loop_set();

template <typename T>
struct PassSet {
  using Pass = void (*)(const T* in, T* out, const Twiddle<T>* twiddles, const PassLoop& loop);
  /// Does tiles [begin, end) of interleaved input.
  using TurnPass = void (*)(const T* in, T* out, const Turn<T>& turn, std::size_t begin,
                            std::size_t end);
  template <typename Function>
  using ByDirection = std::array<Function, 2>;

  /// Decimation in time. A pointer is null where this set has no such loop.
  struct Radix {
    Pass from_interleaved = nullptr;  ///< no twiddles; writes consecutive blocks
    Pass leaf = nullptr;              ///< the same from blocks
    /// In place on `in`. It takes the inner loop's blocks, and their twiddles, to be consecutive,
    /// and ignores PassLoop's `inner` steps, its `out` steps and `ahead`.
    Pass middle = nullptr;
    Pass to_interleaved = nullptr;
    ByDirection<TurnPass> turn{};  ///< a matrix of this many rows: its butterfly and the turn
  };

  /// A small transform as one function, perhaps on narrower vectors than the set's. The inverse's
  /// twiddles have its scale in them.
  struct Whole {
    int rows = 0;
    std::array<int, 3> across{};  ///< the radices along the rows, and then zeros
    std::size_t lanes = 0;
    ByDirection<void (*)(const T* in, T* out, const Twiddle<T>* turn_twiddles,
                         Twiddle<T> inverse_scale)>
        run{};
  };

  std::size_t lanes = 1;
  std::size_t registers = 16;
  std::array<Radix, kMaxRadix + 1> radix{};
  std::array<Whole, 11> whole{};  ///< indexed by the base-2 logarithm of the size, less one
  /// Turns one tile of columns that are already transformed, as blocks.
  ByDirection<void (*)(const T* in, T* out, const Turn<T>& turn, std::size_t tile)> turn_blocks{};
  /// A whole transform of at least 2 L points. The roots are a block for each tile of the outputs
  /// 1 to N / 2, and for each of the inputs 1 to N / 2.
  ByDirection<void (*)(const T* in, T* out, const Twiddle<T>* roots, std::size_t size,
                       Twiddle<T> inverse_scale)>
      lone_butterfly{};
  void (*scale)(T* blocks, std::size_t scalars, Twiddle<T> factor) = nullptr;
  /// The rest of what is compiled for these vectors.
  const LoopSet<T>& (*loops)() = nullptr;
};

/// The sets that this CPU can run in a form, widest first. The last is always the scalar one.
template <typename T>
std::vector<const PassSet<T>*> pass_sets(Form form);

/// The one of them with so many lanes, or null.
template <typename T>
const PassSet<T>* pass_set_of(std::size_t lanes, Form form);

template <typename T>
const PassSet<T>& scalar_pass_set();

/// The tiles that cover `count` columns, and where one starts.
constexpr std::size_t tiles_in(std::size_t count, std::size_t lanes) {
  return (count + lanes - 1) / lanes;
}
constexpr std::size_t tile_start(std::size_t tile, std::size_t count, std::size_t lanes) {
  return tile * lanes + lanes <= count ? tile * lanes : count - lanes;
}

}  // namespace prismfft::detail
