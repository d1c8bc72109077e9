// Storage aligned to cache lines, and to huge pages when it is large.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace prismfft::detail {

inline constexpr std::size_t kCacheLine = 64;

constexpr std::size_t round_up(std::size_t value, std::size_t step) {
  return (value + step - 1) / step * step;
}

/// Bytes for `count` values, in whole cache lines.
template <typename T>
constexpr std::size_t padded_bytes(std::size_t count) {
  return round_up(count * sizeof(T), kCacheLine);
}

/// Strides that are multiples of a large power of two would crowd a few cache sets.
template <typename T>
constexpr std::size_t padded_stride(std::size_t scalars) {
  return scalars * sizeof(T) % 512 == 0 ? scalars + kCacheLine / sizeof(T) : scalars;
}

void* allocate_aligned(std::size_t bytes);
void free_aligned(void* memory, std::size_t bytes) noexcept;

template <typename T>
struct AlignedAllocator {
  using value_type = T;

  AlignedAllocator() = default;
  template <typename Other>
  explicit AlignedAllocator(const AlignedAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_aligned(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) { free_aligned(memory, count * sizeof(T)); }
  bool operator==(const AlignedAllocator&) const = default;
};

template <typename T>
using AlignedVector = std::vector<T, AlignedAllocator<T>>;

}  // namespace prismfft::detail
