#include "fft/mixed_radix/schedule.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <string>

#include "fft/mixed_radix/cycles.hpp"
#include "fft/plan/inspect.hpp"

namespace prismfft::detail {
namespace {

constexpr std::array<std::size_t, 18> kSmoothPrimes{2,  3,  5,  7,  11, 13, 17, 19, 23,
                                                    29, 31, 37, 41, 43, 47, 53, 59, 61};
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

std::vector<std::vector<int>> radix_schedules(std::size_t size, DataType type) {
  if (!is_smooth(size)) return {};
  const std::size_t points = domain_of(type) == Domain::real && size % 2 == 0 ? size / 2 : size;
  return is_single_precision(type) ? radices_worth_measuring<float>(points)
                                   : radices_worth_measuring<double>(points);
}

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
