// What the harness and the selector need to know about plans beyond the public interface.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "fft/count/counted.hpp"
#include "fft/plan/kernel.hpp"
#include "fft/plan/limits.hpp"

namespace prismfft::detail {

/// The exact operations of the scalar forward transform, by running it on the counting number.
OperationCount count_operations(Algorithm algorithm, std::size_t size, Domain domain);

/// Values of PlanOptions::radices worth measuring for mixed-radix here, the default first.
std::vector<std::vector<int>> radix_schedules(std::size_t size, DataType type);

/// The instruction set that vector forms use on this CPU: "AVX-512", "AVX2", "SSE4", "NEON" or
/// "portable".
std::string instruction_set();

}  // namespace prismfft::detail
