#include "parallel/boxes/splits.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <utility>

namespace prismfft::parallel::boxes {
namespace {

constexpr std::size_t kGridDimensions = 3;
using Grid = std::array<std::size_t, kGridDimensions>;

/// The least is best: the fullest rank's load, and then how far the grid is from square.
std::pair<double, std::size_t> grid_score(const Grid& lengths, const Grid& grid) {
  // A cut shortens the runs that are copied, and an inner one more so.
  constexpr std::array<double, kGridDimensions> kCutPenalty{1.04, 1.08, 1.12};
  double load = 1;
  for (std::size_t i = 0; i < kGridDimensions; ++i) {
    const std::size_t longest_part = (lengths[i] + grid[i] - 1) / grid[i];
    load *= static_cast<double>(longest_part);
  }
  for (std::size_t i = 0; i < kGridDimensions; ++i) load *= grid[i] > 1 ? kCutPenalty[i] : 1;
  return {load, grid[0] + grid[1] + grid[2]};
}

Grid best_grid(const Grid& lengths, std::size_t ranks) {
  Grid best{1, 1, 1};
  for (std::size_t first = std::min(lengths[0], ranks); first > 0; --first) {
    for (std::size_t second = std::min(lengths[1], ranks / first); second > 0; --second) {
      const Grid grid{first, second, std::min(lengths[2], ranks / first / second)};
      if (grid_score(lengths, grid) < grid_score(lengths, best)) best = grid;
    }
  }
  return best;
}

}  // namespace

Tiling grid_split(const Lengths& shape, AxisSet whole, std::size_t ranks) {
  std::vector<std::size_t> cut = row_major_order(shape.size());
  std::erase_if(cut, [&](std::size_t i) { return whole[i] || shape[i] == 1; });
  std::ranges::stable_sort(cut, std::greater(), [&](std::size_t i) { return shape[i]; });
  cut.resize(std::min(cut.size(), kGridDimensions));
  std::ranges::sort(cut);

  Grid lengths{1, 1, 1};
  for (std::size_t i = 0; i < cut.size(); ++i) lengths[i] = shape[cut[i]];
  const Grid grid = best_grid(lengths, ranks);
  Tiling tiling(ranks, Region(shape.size()));
  for (std::size_t rank = 0; rank < grid[0] * grid[1] * grid[2]; ++rank) {
    Region region = whole_region(shape);
    std::size_t rest = rank;
    for (std::size_t i = cut.size(); i-- > 0; rest /= grid[i]) {
      region = part_of(std::move(region), cut[i], rest % grid[i], grid[i]);
    }
    tiling[rank] = std::move(region);
  }
  return tiling;
}

std::optional<Tiling> turned_split(const Tiling& tiling, const Lengths& shape, std::size_t axis,
                                   std::size_t across) {
  std::map<Region, std::vector<std::size_t>> sharers;
  for (std::size_t rank = 0; rank < tiling.size(); ++rank) {
    if (volume(tiling[rank]) == 0) continue;
    Region lines = tiling[rank];
    lines[axis] = {0, shape[axis]};
    sharers[std::move(lines)].push_back(rank);
  }
  Tiling turned(tiling.size(), Region(shape.size()));
  for (const auto& [lines, ranks] : sharers) {
    std::size_t held = 0;
    for (const std::size_t rank : ranks) held += tiling[rank][axis].size();
    if (held != shape[axis]) return std::nullopt;
    for (std::size_t i = 0; i < ranks.size(); ++i) {
      turned[ranks[i]] = part_of(lines, across, i, ranks.size());
    }
  }
  return turned;
}

}  // namespace prismfft::parallel::boxes
