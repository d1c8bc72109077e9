#include "batch/engine/schedule.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace prismfft::batch {
namespace {

// The time for `files` equal files, on a clock that this function keeps itself.
double simulated_batch_seconds(Distribution distribution, std::size_t files,
                               const std::vector<double>& seconds_per_file) {
  std::vector<BatchSchedule::Item> items(files, {0, 1000});
  const int ranks = static_cast<int>(seconds_per_file.size());
  BatchSchedule schedule(make_strategy(distribution), items, ranks, 1);
  std::vector<std::pair<double, int>> finishing;
  std::vector<double> busy_until(ranks);
  double now = 0;
  while (!schedule.done()) {
    for (int rank = 0; rank < ranks; ++rank) {
      while (schedule.next_for(rank)) {
        busy_until[rank] = std::max(now, busy_until[rank]) + seconds_per_file[rank];
        finishing.emplace_back(busy_until[rank], rank);
      }
    }
    const auto first = std::min_element(finishing.begin(), finishing.end());
    now = first->first;
    schedule.finished(first->second, 1000, seconds_per_file[first->second]);
    finishing.erase(first);
  }
  return now;
}

TEST(BatchScheduling, MeasuringAndDynamicStrategiesAbsorbASlowRank) {
  const std::vector<double> seconds{0.01, 0.01, 0.04};
  EXPECT_NEAR(simulated_batch_seconds(Distribution::even, 900, seconds), 12, 0.05);
  EXPECT_NEAR(simulated_batch_seconds(Distribution::cyclic, 900, seconds), 12, 0.05);
  for (const auto each :
       {Distribution::dynamic, Distribution::weighted, Distribution::master_heavy}) {
    EXPECT_NEAR(simulated_batch_seconds(each, 900, seconds), 4, 0.1) << name_of(each);
  }
}

TEST(BatchScheduling, AFewLongFilesGoToDifferentRanks) {
  EXPECT_EQ(simulated_batch_seconds(Distribution::dynamic, 4, {60, 60, 60, 60}), 60);
  EXPECT_EQ(simulated_batch_seconds(Distribution::dynamic, 8, {60, 60, 60, 60}), 120);
}

}  // namespace
}  // namespace prismfft::batch
