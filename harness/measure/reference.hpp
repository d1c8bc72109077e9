// The answers that cases are checked against. They are worked out in long double, and share no
// code with the transforms under test.
#pragma once

#include <cstddef>
#include <vector>

#include "harness/measure/signal.hpp"

namespace prismfft::harness {

/// An upper bound on the memory that reference_transform() needs.
double reference_bytes(const Signal& signal);

/// The whole of signal.output().
std::vector<Wide> reference_transform(const Signal& signal);

}  // namespace prismfft::harness
