// Judges a transform's answer, wherever on the ranks its parts lie.
#pragma once

#include <mpi.h>

#include <cstddef>
#include <optional>
#include <vector>

#include "harness/measure/signal.hpp"

namespace prismfft::harness {

class Checker {
 public:
  /// Up to this many points every value is compared with a reference; more are probed. Each rank
  /// that holds some output needs the whole reference, so past four of them the limit is shared.
  /// A case whose reference would not fit in memory is probed too.
  static constexpr std::size_t kExactPoints = std::size_t{1} << 21;

  explicit Checker(std::size_t exact_points = kExactPoints) : exact_points_(exact_points) {}

  /// The relative L2 error of `output` times `scale`, on every rank. It is NaN if the ranks do not
  /// hold the whole output between them. Collective.
  double error_of(MPI_Comm comm, const Signal& signal, const Pieces& input, const Pieces& output,
                  long double scale = 1);

 private:
  std::vector<Wide> compare_all(const Signal& signal, const Pieces& output, long double scale);

  std::size_t exact_points_;
  std::optional<Signal> known_;  // the candidates of a contest share one reference
  std::vector<Wide> reference_;
};

/// The error past which an answer is wrong rather than merely rounded.
double error_tolerance(const Case& what);

}  // namespace prismfft::harness
