#include "parallel/boxes/splits.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <numeric>
#include <span>
#include <utility>

namespace prismfft::parallel::boxes {
namespace {

constexpr std::size_t kGridDimensions = 3;
using Grid = std::array<std::size_t, kGridDimensions>;

/// The least is best: the heaviest load, and then how far the grid is from square.
using GridScore = std::pair<double, std::size_t>;

GridScore grid_score(double load, const Grid& grid) {
  // A cut shortens the runs that are copied, and an inner one more so.
  constexpr std::array<double, kGridDimensions> kCutPenalty{1.04, 1.08, 1.12};
  for (std::size_t i = 0; i < kGridDimensions; ++i) load *= grid[i] > 1 ? kCutPenalty[i] : 1;
  return {load, grid[0] + grid[1] + grid[2]};
}

GridScore even_score(const Grid& lengths, const Grid& grid) {
  double load = 1;
  for (std::size_t i = 0; i < kGridDimensions; ++i) {
    const std::size_t longest_part = (lengths[i] + grid[i] - 1) / grid[i];
    load *= static_cast<double>(longest_part);
  }
  return grid_score(load, grid);
}

Grid best_even_grid(const Grid& lengths, std::size_t ranks) {
  Grid best{1, 1, 1};
  for (std::size_t first = std::min(lengths[0], ranks); first > 0; --first) {
    for (std::size_t second = std::min(lengths[1], ranks / first); second > 0; --second) {
      const Grid grid{first, second, std::min(lengths[2], ranks / first / second)};
      if (even_score(lengths, grid) < even_score(lengths, best)) best = grid;
    }
  }
  return best;
}

/// Those that fit the lengths and use every one of the ranks.
std::vector<Grid> full_grids(const Grid& lengths, std::size_t ranks) {
  std::vector<Grid> grids;
  for (std::size_t first = std::min(lengths[0], ranks); first > 0; --first) {
    if (ranks % first != 0) continue;
    const std::size_t rest = ranks / first;
    for (std::size_t second = std::min(lengths[1], rest); second > 0; --second) {
      if (rest % second != 0 || rest / second > lengths[2]) continue;
      grids.push_back({first, second, rest / second});
    }
  }
  return grids;
}

/// Cuts the region among `parts[0]` equal groups of the ranks along `dimensions[0]`, each by the
/// sum of its shares, and then each group's part along the rest.
void cut_among(const Region& region, std::span<const std::size_t> dimensions,
               std::span<const std::size_t> parts, std::span<const std::size_t> ranks,
               const Shares& shares, Tiling& tiling) {
  if (dimensions.empty()) {
    tiling[ranks.front()] = region;
    return;
  }
  const std::size_t group = ranks.size() / parts.front();
  Shares of_groups(parts.front());
  for (std::size_t i = 0; i < ranks.size(); ++i) of_groups[i / group] += shares[ranks[i]];
  const Interval along = region[dimensions.front()];
  const Lengths cuts = cuts_by_share(along.size(), of_groups);
  Region part = region;
  for (std::size_t i = 0; i < parts.front(); ++i) {
    if (cuts[i] == cuts[i + 1]) continue;
    part[dimensions.front()] = {along.begin + cuts[i], along.begin + cuts[i + 1]};
    cut_among(part, dimensions.subspan(1), parts.subspan(1), ranks.subspan(i * group, group),
              shares, tiling);
  }
}

/// The ranks with the largest shares fill the grid.
Tiling tiling_on_grid(const Lengths& shape, const Order& dimensions, const Grid& grid,
                      const Shares& shares) {
  std::vector<std::size_t> ranks(shares.size());
  std::iota(ranks.begin(), ranks.end(), 0);
  std::ranges::stable_sort(ranks, std::greater(), [&](std::size_t rank) { return shares[rank]; });
  ranks.resize(grid[0] * grid[1] * grid[2]);
  std::ranges::sort(ranks);
  Tiling tiling(shares.size(), Region(shape.size()));
  cut_among(whole_region(shape), dimensions, grid, ranks, shares, tiling);
  return tiling;
}

}  // namespace

Tiling grid_split(const Lengths& shape, AxisSet whole, const Shares& shares) {
  std::vector<std::size_t> cut = row_major_order(shape.size());
  std::erase_if(cut, [&](std::size_t i) { return whole[i] || shape[i] == 1; });
  std::ranges::stable_sort(cut, std::greater(), [&](std::size_t i) { return shape[i]; });
  cut.resize(std::min(cut.size(), kGridDimensions));
  std::ranges::sort(cut);

  Grid lengths{1, 1, 1};
  for (std::size_t i = 0; i < cut.size(); ++i) lengths[i] = shape[cut[i]];
  const std::size_t ranks = working_ranks(shares);
  const Grid even = best_even_grid(lengths, ranks);
  Tiling best = tiling_on_grid(shape, cut, even, shares);
  if (std::cmp_equal(std::ranges::count(shares, std::ranges::max(shares)), ranks)) return best;

  // Slabs that suit equal ranks may be too thin to follow unequal shares.
  GridScore least = grid_score(heaviest_load(best, shares), even);
  for (const Grid& grid : full_grids(lengths, ranks)) {
    Tiling tiling = tiling_on_grid(shape, cut, grid, shares);
    if (const GridScore score = grid_score(heaviest_load(tiling, shares), grid); score < least) {
      least = score;
      best = std::move(tiling);
    }
  }
  return best;
}

std::optional<Tiling> turned_split(const Tiling& tiling, const Lengths& shape, std::size_t axis,
                                   std::size_t across, const Shares& shares) {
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
    cut_among(lines, std::array{across}, std::array{ranks.size()}, ranks, shares, turned);
  }
  return turned;
}

}  // namespace prismfft::parallel::boxes
