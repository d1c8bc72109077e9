#include "fft/mixed_radix/cycles.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "fft/plan/aligned.hpp"

namespace prismfft::detail {
namespace {

/// Positions in a tile are 32-bit.
constexpr std::size_t kLongestSide = std::size_t{1} << 26;

constexpr std::array<double, kMaxUnrolledRadix + 1> kButterflyOperations{
    0, 0, 2, 4, 4, 6.4, 6, 8.6, 6.5, 9.8, 8.4, 12.7, 8, 14.8, 10.6, 10.4, 9.3};

/// The price of a working set that outgrows the first-level cache.
double first_level_cycles(double bytes) {
  return bytes <= 24 << 10 ? 0 : std::log2(bytes / (16 << 10)) * 0.5;
}

/// The same, and then the second.
double cache_cycles(double bytes) {
  return first_level_cycles(bytes) + (bytes > 320 << 10 ? 6 * bytes / (512 << 10) : 0);
}

/// What a direct turn pays for memory. It scatters its output, and its twiddles are as large as the
/// data. Past the cache, that still costs less than a second sweep's arithmetic where a block is
/// one cache line (measured on Zen 3), but more where vectors are wider (on Skylake).
double direct_memory_cycles(double bytes, double row_bytes, std::size_t block_bytes) {
  if (block_bytes != kCacheLine) {
    return cache_cycles(row_bytes) + (bytes > kCachedArrayBytes ? 24 : 0);
  }
  // Each further tile is another stream to scatter, and a stride in the output.
  const double per_tile = bytes > 1 << 20 ? 5 : bytes > 32 << 10 ? 2 : 0;
  return first_level_cycles(row_bytes) + per_tile * (bytes / row_bytes - 1);
}

/// After a direct turn there are few tiles, so workers take the parts that the last pass combines.
bool shares_evenly(std::size_t tiles, const std::vector<int>& across, int workers) {
  if (across.size() < 3) return false;
  const std::size_t parts = tiles * static_cast<std::size_t>(across.back());
  return parts % static_cast<std::size_t>(workers) == 0;
}

}  // namespace

double butterfly_operations(std::size_t radix) { return kButterflyOperations[radix]; }

double pass_cycles(std::size_t radix, std::size_t registers) {
  if (radix > kMaxUnrolledRadix) return 7 + 0.55 * static_cast<double>(radix);
  const double spills = 2 * radix + 4 > registers ? 1.0 : 0.0;
  const double arithmetic = (kButterflyOperations[radix] + 3) / 2;
  return std::max(arithmetic, 3.0) + 1.5 + 3.0 / static_cast<double>(radix) + spills;
}

template <typename T>
double lane_cycles(const PassSet<T>& passes, std::span<const int> radices) {
  const std::size_t size = product_of(radices);
  double per_block = cache_cycles(static_cast<double>(size * 2 * passes.lanes * sizeof(T)));
  for (const int radix : radices) {
    per_block += pass_cycles(static_cast<std::size_t>(radix), passes.registers);
  }
  return 30 + per_block * static_cast<double>(size);
}

template <typename T>
double modelled_cycles(const Schedule<T>& schedule, int threads) {
  const PassSet<T>& passes = *schedule.passes;
  const std::size_t rows = schedule.rows();
  const std::size_t columns = schedule.columns();
  if (const auto* whole = schedule.whole()) {
    const auto points = static_cast<double>(rows * columns);
    return 1.8 * std::log2(points) * points / static_cast<double>(whole->lanes);
  }
  if (std::min(rows, columns) < passes.lanes || std::max(rows, columns) > kLongestSide)
    return kNever;
  const auto side_cycles = [&](const std::vector<int>& radices) {
    double cycles = radices.empty() ? 4 : 0;
    for (const int factor : radices) {
      const auto radix = static_cast<std::size_t>(factor);
      cycles += passes.radix[radix].middle ? pass_cycles(radix, passes.registers) : kNever;
    }
    return cycles;
  };
  const auto column_tiles = static_cast<double>(tiles_in(columns, passes.lanes));
  const auto row_tiles = static_cast<double>(tiles_in(rows, passes.lanes));
  const auto down_blocks = column_tiles * static_cast<double>(rows);
  const auto across_blocks = row_tiles * static_cast<double>(columns);
  const double shuffles = std::log2(static_cast<double>(passes.lanes)) + 1;

  const auto block_bytes = static_cast<double>(2 * passes.lanes * sizeof(T));
  const double bytes = down_blocks * block_bytes;
  const bool cached = bytes <= kCachedArrayBytes;
  const double row_bytes = static_cast<double>(columns) * block_bytes;
  const double cycles = 100 + row_tiles * 40 + across_blocks * side_cycles(schedule.across);
  // Workers share out the tiles of each side, so neither may have few.
  const bool shared = threads > 1 && bytes >= 32 << 10;
  const double lopsided = 24 / std::min(row_tiles, column_tiles);
  if (schedule.turns_directly()) {
    // Rows that are whole pairs of pages apart share a cache set, and eight of them fill it.
    const bool crowded = rows >= 8 && columns * 2 * sizeof(T) % 8192 == 0;
    return cycles + (crowded ? down_blocks : 0) +
           down_blocks *
               (pass_cycles(rows, passes.registers) + shuffles +
                direct_memory_cycles(bytes, row_bytes, 2 * passes.lanes * sizeof(T)) +
                (shared && !shares_evenly(rows / passes.lanes, schedule.across, threads) ? lopsided
                                                                                         : 0));
  }
  const double turn = column_tiles * row_tiles * static_cast<double>(passes.lanes) * (shuffles + 5);
  // Fewer rows leave room for wider pieces of each, which memory delivers faster.
  const double tall = cached ? 0 : 0.8 * std::log2(static_cast<double>(rows));
  return cycles + turn + column_tiles * 60 +
         across_blocks * (cache_cycles(row_bytes) + (shared || !cached ? lopsided : 0)) +
         down_blocks * (side_cycles(schedule.down) + tall +
                        cache_cycles(static_cast<double>(rows) * block_bytes));
}

template double lane_cycles(const PassSet<float>&, std::span<const int>);
template double lane_cycles(const PassSet<double>&, std::span<const int>);
template double modelled_cycles(const Schedule<float>&, int);
template double modelled_cycles(const Schedule<double>&, int);
template double modelled_cycles(const Schedule<Counted>&, int);

}  // namespace prismfft::detail
