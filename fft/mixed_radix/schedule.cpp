#include "fft/mixed_radix/schedule.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <string>

#include "fft/plan/aligned.hpp"
#include "fft/plan/inspect.hpp"

namespace prismfft::detail {
namespace {

constexpr std::array<std::size_t, 18> kSmoothPrimes{2,  3,  5,  7,  11, 13, 17, 19, 23,
                                                    29, 31, 37, 41, 43, 47, 53, 59, 61};
constexpr double kNever = std::numeric_limits<double>::infinity();
/// Positions in a tile are 32-bit.
constexpr std::size_t kLongestSide = std::size_t{1} << 26;

// The model counts cycles for each block that a pass touches, on a core that does two vector
// operations a cycle. It only has to rank schedules; the selector can measure the close ones.

constexpr std::array<double, kMaxUnrolledRadix + 1> kButterflyOperations{
    0, 0, 2, 4, 4, 6.4, 6, 8.6, 6.5, 9.8, 8.4, 12.7, 8, 14.8, 10.6, 10.4, 9.3};

double pass_cycles(std::size_t radix, std::size_t registers) {
  if (radix > kMaxUnrolledRadix) return 7 + 0.55 * static_cast<double>(radix);
  const double spills = 2 * radix + 4 > registers ? 1.0 : 0.0;
  const double arithmetic = (kButterflyOperations[radix] + 3) / 2;
  return std::max(arithmetic, 3.0) + 1.5 + 3.0 / static_cast<double>(radix) + spills;
}

/// The cheapest radices for every divisor of a size.
template <typename T>
class Factorings {
 public:
  Factorings(const PassSet<T>& passes, std::span<const std::size_t> divisors)
      : divisors_(divisors), steps_(divisors.size(), {kNever, 1}) {
    steps_[0].cycles = 0;
    for (std::size_t i = 1; i < divisors.size(); ++i) {
      for (std::size_t radix = kMaxRadix; radix >= 2; --radix) {
        if (passes.radix[radix].middle == nullptr || divisors[i] % radix != 0) continue;
        const double cycles =
            step_of(divisors[i] / radix).cycles + pass_cycles(radix, passes.registers);
        if (cycles < steps_[i].cycles - 1e-9) steps_[i] = {cycles, radix};
      }
    }
  }

  /// The largest comes first, where it needs no twiddles.
  std::vector<int> radices(std::size_t size) const {
    std::vector<int> factors;
    for (; size > 1; size /= step_of(size).radix) {
      factors.push_back(static_cast<int>(step_of(size).radix));
    }
    std::ranges::sort(factors, std::greater<>());
    return factors;
  }

 private:
  struct Step {
    double cycles;
    std::size_t radix;
  };

  const Step& step_of(std::size_t divisor) const {
    return steps_[static_cast<std::size_t>(std::ranges::lower_bound(divisors_, divisor) -
                                           divisors_.begin())];
  }

  std::span<const std::size_t> divisors_;
  std::vector<Step> steps_;
};

template <typename Whole>
std::span<const int> radices_across(const Whole& whole) {
  return {whole.across.begin(), std::ranges::find(whole.across, 0)};
}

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
    return cycles +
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

template <typename T>
Schedule<T> priced(const PassSet<T>* passes, std::vector<int> down, std::vector<int> across,
                   int threads) {
  Schedule<T> schedule{passes, std::move(down), std::move(across)};
  schedule.cycles = modelled_cycles(schedule, threads);
  return schedule;
}

template <typename T>
std::vector<std::vector<int>> radices_worth_measuring(std::size_t size) {
  constexpr std::size_t kMostSchedules = 6;
  std::vector<std::vector<int>> lists;
  const auto schedules = best_schedules<T>(size, {}, kMostSchedules);
  for (const Schedule<T>& schedule : schedules) {
    if (schedule.cycles < 1.5 * schedules[0].cycles) lists.push_back(schedule.radices());
  }
  return lists;
}

[[noreturn]] void throw_bad_radices(std::size_t size, std::span<const int> radices) {
  std::string list;
  for (const int radix : radices) list += (list.empty() ? "" : " ") + std::to_string(radix);
  throw std::invalid_argument("the radix schedule '" + list + "' cannot transform " +
                              std::to_string(size) +
                              " complex points here: its radices multiply to the size, with one 1 "
                              "for the turn; 4, 8 and the primes up to 61 run everywhere");
}

}  // namespace

std::size_t product_of(std::span<const int> radices) {
  return std::accumulate(radices.begin(), radices.end(), std::size_t{1}, std::multiplies<>());
}

std::vector<std::size_t> smooth_divisors(std::size_t size) {
  std::vector<std::size_t> divisors{1};
  for (const std::size_t prime : kSmoothPrimes) {
    const std::size_t before = divisors.size();
    for (std::size_t power = prime; size % power == 0; power *= prime) {
      for (std::size_t i = 0; i < before; ++i) divisors.push_back(divisors[i] * power);
    }
  }
  std::ranges::sort(divisors);
  return divisors;
}

double butterfly_operations(std::size_t radix) { return kButterflyOperations[radix]; }

bool is_smooth(std::size_t size) {
  for (const std::size_t prime : kSmoothPrimes) {
    while (size > 1 && size % prime == 0) size /= prime;
  }
  return size == 1;
}

template <typename T>
std::size_t Schedule<T>::rows() const {
  return product_of(down);
}

template <typename T>
std::size_t Schedule<T>::columns() const {
  return product_of(across);
}

template <typename T>
std::vector<int> Schedule<T>::radices() const {
  std::vector<int> all = down;
  all.push_back(1);
  all.insert(all.end(), across.begin(), across.end());
  return all;
}

template <typename T>
const typename PassSet<T>::Whole* Schedule<T>::whole() const {
  if (down.size() != 1) return nullptr;
  for (const auto& kernel : passes->whole) {
    if (kernel.rows == down[0] && std::ranges::equal(radices_across(kernel), across))
      return &kernel;
  }
  return nullptr;
}

template <typename T>
bool Schedule<T>::turns_directly() const {
  return down.size() == 1 && passes->radix[rows()].turn[0] != nullptr;
}

template <typename T>
std::vector<Schedule<T>> best_schedules(std::size_t size, const PlanOptions& options,
                                        std::size_t most) {
  const std::vector<std::size_t> divisors = smooth_divisors(size);
  std::vector<Schedule<T>> schedules;
  for (const PassSet<T>* passes : pass_sets<T>(options.form)) {
    // Narrower vectors pay only where wide ones are hard to fill.
    if (!schedules.empty() && size > 4096) break;
    for (const auto& whole : passes->whole) {
      const std::span<const int> across = radices_across(whole);
      if (static_cast<std::size_t>(whole.rows) * product_of(across) != size) continue;
      schedules.push_back(priced(passes, {whole.rows}, {across.begin(), across.end()}, 1));
    }
    const Factorings<T> factorings(*passes, divisors);
    for (const std::size_t rows : divisors) {
      Schedule<T> schedule = priced(passes, factorings.radices(rows),
                                    factorings.radices(size / rows), options.threads);
      if (schedule.cycles < kNever) schedules.push_back(std::move(schedule));
    }
  }
  std::ranges::stable_sort(schedules, {}, &Schedule<T>::cycles);
  std::vector<Schedule<T>> best;
  for (Schedule<T>& schedule : schedules) {
    if (best.size() == most) break;
    const auto same = [&](const Schedule<T>& other) {
      return other.down == schedule.down && other.across == schedule.across;
    };
    if (std::ranges::none_of(best, same)) best.push_back(std::move(schedule));
  }
  return best;
}

template <typename T>
Schedule<T> schedule_for(std::size_t size, const PlanOptions& options) {
  const std::vector<int>& radices = options.radices;
  if (radices.empty()) return best_schedules<T>(size, options, 1).at(0);
  std::size_t rest = size;
  for (const int factor : radices) {
    const auto radix = static_cast<std::size_t>(factor);
    if (radix < 1 || radix > kMaxRadix || rest % radix != 0) throw_bad_radices(size, radices);
    rest /= radix;
  }
  if (rest != 1 || std::ranges::count(radices, 1) != 1) throw_bad_radices(size, radices);
  const auto turn = std::ranges::find(radices, 1);
  Schedule<T> best{.cycles = kNever};
  for (const PassSet<T>* passes : pass_sets<T>(options.form)) {
    if (best.passes != nullptr && size > 4096) break;
    Schedule<T> schedule =
        priced(passes, {radices.begin(), turn}, {turn + 1, radices.end()}, options.threads);
    if (schedule.cycles < best.cycles) best = std::move(schedule);
  }
  if (best.passes == nullptr) throw_bad_radices(size, radices);
  return best;
}

template <typename T>
std::vector<int> lane_radices(const PassSet<T>& passes, std::size_t size) {
  const std::vector<std::size_t> divisors = smooth_divisors(size);
  return Factorings<T>(passes, divisors).radices(size);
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

std::vector<std::vector<int>> radix_schedules(std::size_t size, DataType type) {
  if (!is_smooth(size)) return {};
  const std::size_t points = domain_of(type) == Domain::real && size % 2 == 0 ? size / 2 : size;
  return is_single_precision(type) ? radices_worth_measuring<float>(points)
                                   : radices_worth_measuring<double>(points);
}

template double lane_cycles(const PassSet<float>&, std::span<const int>);
template double lane_cycles(const PassSet<double>&, std::span<const int>);
template struct Schedule<float>;
template struct Schedule<double>;
template struct Schedule<Counted>;
template std::vector<Schedule<float>> best_schedules(std::size_t, const PlanOptions&, std::size_t);
template std::vector<Schedule<double>> best_schedules(std::size_t, const PlanOptions&, std::size_t);
template Schedule<float> schedule_for(std::size_t, const PlanOptions&);
template Schedule<double> schedule_for(std::size_t, const PlanOptions&);
template Schedule<Counted> schedule_for(std::size_t, const PlanOptions&);
template std::vector<int> lane_radices(const PassSet<float>&, std::size_t);
template std::vector<int> lane_radices(const PassSet<double>&, std::size_t);

}  // namespace prismfft::detail
