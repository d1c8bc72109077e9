// How a one-dimensional transform falls into independent parts. One process, the root, packs the
// input, any process computes a part, and the root combines the results. An executor decides where
// the parts run; nothing here communicates.
#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "fft/plan/kernel.hpp"

namespace prismfft::detail {

/// A stretch of a buffer, counted in reals: a complex value is two.
struct Stretch {
  std::size_t offset = 0;
  std::size_t count = 0;

  std::size_t end() const { return offset + count; }
};

/// Parts lie in order in both buffers, without gaps, so a run of parts is one message each way.
/// The exception is a split that shares its input: there each part's input is the whole buffer.
struct SplitPart {
  Stretch input;   ///< in the packed buffer
  Stretch result;  ///< in the results buffer
  double cost;     ///< this part's fraction of the work of all parts
};

/// Immutable, and the same on every process that makes it from the same arguments. Buffers do not
/// overlap, except that the transform's `in` may be its `out`. Those two have any alignment; a
/// buffer that holds a run of parts starts 64-byte aligned. So does `scratch`, which holds
/// scratch_bytes(the team's workers) and keeps nothing between calls. `team` is null or the calling
/// process's own threads.
template <typename T>
class Split {
 public:
  virtual ~Split() = default;

  /// At least one. The last part's stretches end where the two buffers do.
  virtual std::span<const SplitPart> parts(Direction direction) const = 0;
  virtual bool shares_input() const = 0;
  /// A multiple of 64, enough for any of the three calls below.
  virtual std::size_t scratch_bytes(int workers) const = 0;
  virtual std::size_t table_bytes() const = 0;
  virtual Form form() const = 0;

  /// On the root: fills the packed buffer from the transform's input.
  virtual void pack(Direction direction, const T* in, T* packed, std::byte* scratch,
                    Team* team) const = 0;
  /// Anywhere: `input` and `result` point at the part's own stretches.
  virtual void compute(Direction direction, std::size_t part, const T* input, T* result,
                       std::byte* scratch, Team* team) const = 0;
  /// On the root: gives the transform's output, as Kernel::run would. Overwrites `results`.
  virtual void combine(Direction direction, T* results, T* out, std::byte* scratch,
                       Team* team) const = 0;
};

template <typename T>
using SplitPtr = std::unique_ptr<const Split<T>>;

/// The width of this CPU's vectors.
std::size_t widest_vector_bytes();

/// The named algorithm's own split, into at least `wanted_parts` where the size allows so many.
/// More parts balance better and leave the root more to pack and combine. Checks its arguments as
/// make_kernel does; `options.threads` and `options.radices` are not used. The layout of the parts
/// may follow the vector width, so processes on unlike CPUs all pass the least of theirs.
template <typename T>
SplitPtr<T> make_split(std::size_t size, Domain domain, const PlanOptions& options,
                       std::size_t wanted_parts, std::size_t vector_bytes = widest_vector_bytes());

}  // namespace prismfft::detail
