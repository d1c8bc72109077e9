// Between the transform Z of 2m reals read as m pairs, and their spectrum X of m + 1 bins:
//   X[k] = (Z[k] + conj Z[m-k]) / 2 - i w^k (Z[k] - conj Z[m-k]) / 2.
#pragma once

#include <vector>

#include "fft/passes/pass_set.hpp"
#include "fft/plan/aligned.hpp"

namespace prismfft::detail {

template <typename T>
class Untangler {
 public:
  Untangler(std::size_t pairs, Form form);

  /// Forward reads m points and writes m + 1; the inverse is the other way. `in` may equal `out`.
  void run(Direction direction, const T* in, T* out, Team* team) const;
  std::size_t table_bytes() const;

 private:
  /// Bins [first, first + tiles * L) and their mirror images, in one width of vector.
  struct Segment {
    const PassSet<T>* passes;
    std::size_t first;
    std::size_t tiles;
    AlignedVector<Twiddle<T>> tile_twiddles;
    AlignedVector<Twiddle<T>> lane_steps;
  };

  void run_tiles(const Segment& segment, Direction direction, const T* in, T* out,
                 std::size_t begin, std::size_t end) const;
  void run_ends(Direction direction, const T* in, T* out) const;

  std::size_t pairs_;
  std::vector<Segment> segments_;
};

}  // namespace prismfft::detail
