// What a plan may ask for, and of this machine.
#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "prismfft/options.hpp"

namespace prismfft::detail {

inline constexpr std::size_t kMaxPoints = std::size_t{1} << 40;
inline constexpr int kMaxThreads = 4096;

/// The points of a shape. Throws if a plan cannot take it.
std::size_t checked_points(const Shape& shape);
std::size_t checked_points(std::span<const std::size_t> dimensions);

/// Memory that this process shares with others.
struct MemoryPool {
  std::size_t bytes = 0;
  std::string group;  ///< the control group that sets the cap; empty if it is the machine's RAM
};

/// The machine's RAM, and the least of that and the caps on this process's control groups.
std::size_t installed_memory_bytes();
const MemoryPool& tightest_memory_pool();

/// The memory that this process may use: the least of that pool and its ulimit caps.
std::size_t usable_memory_bytes();

/// Such as "1.5 GiB".
std::string memory_text(double bytes);

inline constexpr const char* kUseLessMemory = "use a smaller size, or give it more memory";

/// Throws std::length_error naming `what` and both figures if `bytes` is past usable memory.
void require_memory(double bytes, const std::string& what,
                    const std::string& way_out = kUseLessMemory);

/// Throws std::length_error for an allocation that failed although require_memory() let it pass,
/// as happens when the rest of the program holds much of the memory.
[[noreturn]] void throw_out_of_memory(const std::string& what);

/// Such as "a transform of 8 points", for the two functions above.
std::string transform_text(std::size_t points);

}  // namespace prismfft::detail
