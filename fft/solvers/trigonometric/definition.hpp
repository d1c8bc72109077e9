// The weights in the plain sums of a real line, of any kind.
#pragma once

#include "fft/plan/roots.hpp"
#include "fft/plan/task.hpp"

namespace prismfft::detail {

class Definition {
 public:
  Definition(const Axis& axis, bool orthogonal, Direction direction);

  /// Of scalar `n` of the input in scalar `k` of the output.
  double weight(std::size_t k, std::size_t n) const;

 private:
  std::complex<double> root(std::size_t index) const;
  double trigonometric(std::size_t k, std::size_t n) const;

  Kind kind_;
  std::size_t size_;
  int type_;
  bool inverse_;
  double edge_;
  std::size_t turn_;
  UnitRoots roots_;
};

}  // namespace prismfft::detail
