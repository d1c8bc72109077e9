// Integer operations, counted by running a call one machine instruction at a time. The compiler
// rewrites index arithmetic, so a count of the source would not be a count of what runs.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

namespace prismfft::harness {

/// Instructions on general registers. Comparisons and addressing modes are in none of these.
struct IntegerOperations {
  std::uint64_t multiplications = 0;  ///< mul, imul, mulx
  std::uint64_t additions = 0;        ///< add, adc, sub, sbb, inc, dec, neg, lea
  std::uint64_t shifts = 0;           ///< with rotations
};

/// What `work` does in this thread. Nothing if it runs more than `most_instructions`, in which case
/// it finishes at full speed, if the processor is not x86-64 or cannot be stepped, or without
/// Zydis.
std::optional<IntegerOperations> trace_integer_operations(const std::function<void()>& work,
                                                          std::uint64_t most_instructions);

}  // namespace prismfft::harness
