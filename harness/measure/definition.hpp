// Every kind of transform as one sum. Output k of a line is the sum over j of x[j] term(j, k), and
// a term is a part of the phase exp(-2 pi i (j + a)(k + b) / period), where a and b are 0, 1/2
// or 1.
#pragma once

#include <cstddef>

#include "harness/measure/signal.hpp"

namespace prismfft::harness {

/// exp(-2 pi i a b / n).
Wide reference_root(std::size_t a, std::size_t b, std::size_t n);

/// One axis of a transform, unscaled. The sign of a Fourier inverse is left to the caller.
class Definition {
 public:
  Definition(Kind kind, std::size_t length, bool inverse);

  /// Also what the transform and its inverse multiply a line by.
  std::size_t period() const { return period_; }
  Wide phase(std::size_t input, std::size_t output) const;
  /// The phase's change over `steps` inputs.
  Wide advance(std::size_t steps, std::size_t output) const;
  /// A half at an end that is its own mirror image, and otherwise 1.
  long double weight(std::size_t input) const;
  /// The part of a phase, or of a sum of phases with real weights, that this kind keeps.
  Wide kept_part(const Wide& phase) const;

 private:
  Kind kind_;
  std::size_t length_;
  std::size_t period_;
  std::size_t input_halves_ = 0;   // 2 a
  std::size_t output_halves_ = 0;  // 2 b
  int of_cosine_ = 0;
  int of_sine_ = 0;
};

}  // namespace prismfft::harness
