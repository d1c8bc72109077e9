#pragma once

#include <cstdint>

namespace prismfft::harness {

/// How hard a case is measured: a sweep's [measure] table.
struct Effort {
  double precision = 0.02;  ///< the interval's half-width, over the median, that ends sampling
  double budget_seconds = 1;
  double sample_seconds = 0.005;
  int min_samples = 6;  ///< taken even past the budget; the fewest that give a 95% interval
  int max_samples = 200;
  double max_call_seconds = 5;
  double max_planning_seconds = 0;  ///< for FFTW; 0 is no limit
  int max_traced_instructions = 0;  ///< for counting integer operations; 0 counts none
  std::uint64_t seed = 1;           ///< of the input and of the order within rounds
};

}  // namespace prismfft::harness
