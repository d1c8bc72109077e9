#include "parallel/boxes/shares.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace prismfft::parallel::boxes {

Shares shares_by_speed(std::span<const double> speeds) {
  constexpr double kShareOfFastest = 1 << 24;
  for (std::size_t rank = 0; rank < speeds.size(); ++rank) {
    if (std::isfinite(speeds[rank]) && speeds[rank] >= 0) continue;
    throw std::invalid_argument(fmt::format(
        "the speed of rank {} is {}; it must be finite, and 0 or more", rank, speeds[rank]));
  }
  const double fastest = std::ranges::max(speeds);
  if (fastest == 0) {
    throw std::invalid_argument("every rank's speed is 0; at least one must be above 0");
  }
  Shares shares;
  for (const double speed : speeds) {
    shares.push_back(static_cast<std::size_t>(speed / fastest * kShareOfFastest));
  }
  return shares;
}

Shares shares_held(std::size_t ranks, const Tiling* signal, const Tiling* spectrum) {
  Shares shares(ranks, signal == nullptr && spectrum == nullptr ? 1 : 0);
  for (const Tiling* side : {signal, spectrum}) {
    if (side == nullptr) continue;
    for (std::size_t rank = 0; rank < ranks; ++rank) shares[rank] += volume((*side)[rank]);
  }
  return shares;
}

std::size_t working_ranks(const Shares& shares) {
  return shares.size() - std::ranges::count(shares, 0U);
}

Lengths cuts_by_share(std::size_t length, std::span<const std::size_t> shares) {
  const std::size_t total = std::accumulate(shares.begin(), shares.end(), std::size_t{0});
  Lengths cuts{0};
  __uint128_t before = 0;
  for (const std::size_t share : shares) {
    before += share;
    cuts.push_back(static_cast<std::size_t>((before * length + total / 2) / total));
  }
  return cuts;
}

double heaviest_load(const Tiling& tiling, const Shares& shares) {
  const std::size_t total = std::accumulate(shares.begin(), shares.end(), std::size_t{0});
  const double mean = static_cast<double>(total) / static_cast<double>(working_ranks(shares));
  double heaviest = 0;
  for (std::size_t rank = 0; rank < tiling.size(); ++rank) {
    if (volume(tiling[rank]) == 0) continue;
    const double slowness = mean / static_cast<double>(shares[rank]);
    heaviest = std::max(heaviest, static_cast<double>(volume(tiling[rank])) * slowness);
  }
  return heaviest;
}

}  // namespace prismfft::parallel::boxes
