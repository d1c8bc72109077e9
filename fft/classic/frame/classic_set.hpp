// The classic algorithms as compiled for one number type and instruction set.
//
// With L lanes, a transform of N = L x M points is one radix-L step and L transforms of M points,
// one in each lane, which are the algorithm's tree. The outer passes take that step, and move the
// data between the caller's arrays and the tree's slots. With one lane they only move it.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "fft/classic/tree/tree.hpp"
#include "fft/count/counted.hpp"
#include "fft/plan/kernel.hpp"

namespace prismfft::detail {

template <typename T>
struct Frame {
  std::size_t points;  ///< M
  Order::Lookup order;
  std::size_t slot_step;  ///< in scalars, as is the next
  std::size_t imaginary_offset;
  const T* twiddles;  ///< for each tile of L columns, a block for each row after the first
  T scale;            ///< of an inverse
};

template <typename T>
struct ClassicSet {
  /// Does the items [begin, end): tiles of L slots, single slots or mirrored pairs of them.
  using OuterPass = void (*)(const T* from, T* to, Frame<T> frame, std::size_t begin,
                             std::size_t end);
  /// Bin k of the direct sum over `size` points, whose arrays are padded to whole vectors.
  using DirectSum = void (*)(const T* re, const T* im, const Twiddle<T>* roots, std::size_t size,
                             std::size_t k, T* bin);

  std::size_t lanes;
  TreePtr (*make_tree)(Algorithm algorithm, std::size_t size, Domain domain);
  std::array<OuterPass, 2> load_points;  ///< forward, inverse
  std::array<OuterPass, 2> store_points;
  std::array<OuterPass, 2> store_two_spectra;
  OuterPass load_samples;
  OuterPass store_bins;
  OuterPass load_bins;
  OuterPass store_samples;
  DirectSum complex_sum;
  DirectSum real_sum;
};

/// Wider than any vector.
inline constexpr std::size_t kAnyVectorBytes = 1024;

/// The vector sets that this CPU can run, widest first.
template <typename T>
std::vector<const ClassicSet<T>*> vector_classic_sets();

template <typename T>
const ClassicSet<T>& scalar_classic_set();

/// The widest set of at most `most_lanes` lanes in this form, or else the scalar one.
template <typename T>
const ClassicSet<T>& widest_classic_set(Form form, std::size_t most_lanes) {
  if (form == Form::vector && most_lanes > 1) {
    for (const ClassicSet<T>* set : vector_classic_sets<T>()) {
      if (set->lanes <= most_lanes) return *set;
    }
  }
  return scalar_classic_set<T>();
}

ClassicSet<Counted>::DirectSum counting_direct_sum(Domain domain);
ClassicSet<Counted>::OuterPass counting_store_two_spectra();

}  // namespace prismfft::detail
