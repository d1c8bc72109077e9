// Between the transform Z of 2m reals read as m pairs, and their spectrum X of m + 1 bins:
//   X[k] = (Z[k] + conj Z[m-k]) / 2 - i w^k (Z[k] - conj Z[m-k]) / 2.
#pragma once

#include "fft/solvers/composite.hpp"

namespace prismfft::detail {

template <typename T>
class Untangler {
 public:
  /// For a line, or for a tile of so many lanes. Its results are times `scale`.
  Untangler(std::size_t pairs, Form form, std::size_t lanes = 1, double scale = 1);

  /// Forward reads m points and writes m + 1; the inverse is the other way. `in` may equal `out`.
  void run(Direction direction, const T* in, T* out, Team* team) const {
    sweep<T>(loops_[index_of(direction)],
             {in, out, pairs_, twiddles_.data(), half_,
              direction == Direction::forward ? 2 * half_ : half_},
             pairs_ / 2, team);
  }
  std::size_t table_bytes() const { return bytes_of(twiddles_); }

 private:
  typename Pointwise<T>::ByDirection loops_;
  std::size_t pairs_;
  Twiddle<T> half_;
  Table<T> twiddles_;
};

}  // namespace prismfft::detail
