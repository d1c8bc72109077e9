#include "parallel/modes/divided.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "parallel/modes/measure.hpp"

namespace prismfft::parallel {

template <typename T>
void adopt_strategy(Crew& crew, DividedExecutor<T>& executor, const Strategy& strategy) {
  executor.follow(strategy,
                  strategy.wants_measurements() ? executor.measure() : Workload{{}, crew.ranks()});
}

template <typename T>
void adopt_fastest_master_share(Crew& crew, DividedExecutor<T>& executor, const Arrays<T>& arrays) {
  const Workload measured = executor.measure();
  const auto computed = make_strategy(Distribution::master_heavy);
  std::vector<std::pair<std::shared_ptr<const Strategy>, Workload>> candidates{
      {make_strategy(Distribution::master_heavy, {.master_share = 1}), measured},
      {computed, measured}};
  // At best a link carries both ways at once while the rank computes, which hides two thirds.
  if (measured.transfer > 0) candidates.emplace_back(computed, measured).second.transfer /= 3;
  // On a slow link the trial of even shares would itself be slow, and is lost before it starts.
  const double moving_shares = measured.transfer * (crew.ranks() - 1) / crew.ranks();
  if (moving_shares < 2 / measured.speeds[0]) {
    candidates.emplace_back(make_strategy(Distribution::even), measured);
  }
  const auto follow = [&](std::size_t which) {
    executor.follow(*candidates[which].first, candidates[which].second);
  };

  // Twice round, so that one disturbed moment does not decide.
  std::vector seconds(candidates.size(), std::numeric_limits<double>::infinity());
  for (std::size_t trial = 0; trial < 2 * candidates.size(); ++trial) {
    const std::size_t which = trial % candidates.size();
    follow(which);
    seconds[which] =
        std::min(seconds[which], time_together(crew, [&] {
                   executor.run(Direction::forward, arrays.signal.data(), arrays.spectrum.data());
                 }));
  }
  follow(std::ranges::min_element(seconds) - seconds.begin());
}

template void adopt_strategy(Crew&, DividedExecutor<float>&, const Strategy&);
template void adopt_strategy(Crew&, DividedExecutor<double>&, const Strategy&);
template void adopt_fastest_master_share(Crew&, DividedExecutor<float>&, const Arrays<float>&);
template void adopt_fastest_master_share(Crew&, DividedExecutor<double>&, const Arrays<double>&);

}  // namespace prismfft::parallel
