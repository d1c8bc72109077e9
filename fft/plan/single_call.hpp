// A kernel that is one function of its arrays also derives from this, so that a plan can call that
// function at once: a transform of a few points takes no longer than the way to it.
#pragma once

#include <array>

namespace prismfft::detail {

template <typename T, typename Table = T>
struct SingleCall {
  std::array<void (*)(const T* in, T* out, const Table* table, Table inverse_scale), 2>
      by_direction{};
  std::array<const Table*, 2> tables{};
  Table inverse_scale = 1;
};

}  // namespace prismfft::detail
