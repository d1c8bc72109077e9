#include <algorithm>
#include <bit>

#include "fft/plan/limits.hpp"
#include "fft/plan/outline.hpp"

namespace prismfft {

std::size_t next_fast_size(std::size_t size, DataType type) {
  constexpr std::size_t kMostCandidates = 24;
  const detail::CheckedProblem given({.shape = {size}, .type = type});
  const std::size_t last = std::bit_ceil(size);
  // A size with a larger factor than these seldom makes up for it by being nearer.
  std::vector<std::size_t> candidates{1};
  for (const std::size_t prime : {3, 5, 7}) {
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      if (candidates[i] * prime < last) candidates.push_back(candidates[i] * prime);
    }
  }
  for (std::size_t& odd : candidates) odd *= std::bit_ceil((size + odd - 1) / odd);
  std::ranges::sort(candidates);
  candidates.resize(std::min(candidates.size(), kMostCandidates));
  candidates.insert(candidates.begin(), size);
  candidates.push_back(last);

  detail::Planner planner;
  detail::Task line = given.task(detail::Direction::forward, {});
  std::vector<double> cycles;
  for (const std::size_t candidate : candidates) {
    line.axes[0].size = std::min(candidate, last);
    cycles.push_back(planner.cheapest(line).cycles);
  }
  return std::min(candidates[std::ranges::min_element(cycles) - cycles.begin()], last);
}

}  // namespace prismfft
