// The routes that are chosen, for more ranks than a test can start.
#include "parallel/boxes/route.hpp"

#include <gtest/gtest.h>

#include "tests/parallel/boxes/random_boxes.hpp"

namespace prismfft::box_tests {
namespace {

using namespace parallel::boxes;

class BoxRoute : public testing::Test {
 protected:
  void SetUp() override {
    if (parallel::rank_in(MPI_COMM_WORLD) != 0) GTEST_SKIP() << "one rank is enough";
  }
};

std::size_t largest_box(const Route& route) {
  std::size_t largest = 0;
  for (const Stage& stage : route) {
    for (const Region& region : stage.before) largest = std::max(largest, volume(region));
  }
  return largest;
}

TEST_F(BoxRoute, SharesOutABatchWithoutMessages) {
  const Route route =
      find_route(WholeProblem({{64, 64, 8}, {0, 1}}), Shares(8, 1), nullptr, nullptr);
  EXPECT_EQ(route.size(), 1U);
  EXPECT_EQ(largest_box(route), 64U * 64);
}

TEST_F(BoxRoute, TakesSlabsWhereTheySuffice) {
  const WholeProblem whole({.shape = {256, 256, 256}, .type = DataType::float64});
  const Route route = find_route(whole, Shares(16, 1), nullptr, nullptr);
  EXPECT_EQ(route.size(), 2U);
  EXPECT_EQ(lengths_of(route.front().before[5]), (Sizes{16, 256, 256}));
}

TEST_F(BoxRoute, TakesPencilsPastTheSlabLimit) {
  const Route route =
      find_route(WholeProblem({{512, 512, 512}}), Shares(1024, 1), nullptr, nullptr);
  EXPECT_EQ(route.size(), 3U);
  EXPECT_EQ(largest_box(route), 512U * 512 * 512 / 1024);
  for (std::size_t i = 1; i < route.size(); ++i) {
    const auto meets = [&](const Region& region) {
      return shared_volume(region, route[i].before[77]) != 0;
    };
    EXPECT_EQ(std::ranges::count_if(route[i - 1].after, meets), 32);
  }
}

TEST_F(BoxRoute, StartsOrEndsWhereTheDataLies) {
  const WholeProblem whole({{4096, 4096, 4096}});
  const Tiling slabs = grid_split(whole.problem.shape, AxisSet(0b110), Shares(8, 1));
  const Route from_signal = find_route(whole, Shares(8, 1), &slabs, nullptr);
  EXPECT_EQ(from_signal.size(), 2U);
  EXPECT_EQ(from_signal.front().before, slabs);
  const Route to_spectrum = find_route(whole, Shares(8, 1), nullptr, &slabs);
  EXPECT_EQ(to_spectrum.size(), 2U);
  EXPECT_EQ(to_spectrum.back().after, slabs);
  EXPECT_EQ(largest_box(to_spectrum), std::size_t{1} << 33);
}

TEST_F(BoxRoute, GoesStraightToASpectrumThatHoldsTheLastAxis) {
  const WholeProblem whole({{60, 50, 40}});
  const Tiling rows = grid_split(whole.problem.shape, AxisSet(0b110), Shares(4, 1));
  Tiling columns = grid_split(whole.problem.shape, AxisSet(0b011), Shares(4, 1));
  std::ranges::reverse(columns);
  const Route route = find_route(whole, Shares(4, 1), &rows, &columns);
  EXPECT_EQ(route.size(), 2U);
  EXPECT_EQ(route.back().after, columns);
}

// Slabs of eight planes may be one plane out, where pencils would cost another exchange.
void expect_shares_throughout(const Route& route, const std::vector<double>& speeds) {
  const double all_speeds = std::accumulate(speeds.begin(), speeds.end(), 0.0);
  for (const Stage& stage : route) {
    double all = 0;
    for (const Region& region : stage.before) all += static_cast<double>(volume(region));
    for (std::size_t rank = 0; rank < speeds.size(); ++rank) {
      EXPECT_LE(static_cast<double>(volume(stage.before[rank])),
                1.125 * all * speeds[rank] / all_speeds)
          << "rank " << rank << " of " << speeds.size() << ", axes " << stage.axes.to_ulong();
    }
  }
}

TEST_F(BoxRoute, KeepsASlowRankLightThroughout) {
  for (const DataType type : {DataType::complex128, DataType::float64}) {
    const WholeProblem whole({.shape = {512, 512, 512}, .type = type});
    for (const std::size_t ranks : {2, 5, 12, 64, 256}) {
      std::vector<double> speeds(ranks, 3);
      speeds[1] = 1;
      const Route chosen = find_route(whole, shares_by_speed(speeds), nullptr, nullptr);
      expect_shares_throughout(chosen, speeds);
      // A plan is not told the speeds: it has only the boxes.
      const Tiling* signal = &chosen.front().before;
      const Tiling* spectrum = &chosen.back().after;
      expect_shares_throughout(
          find_route(whole, shares_held(ranks, signal, nullptr), signal, nullptr), speeds);
      expect_shares_throughout(
          find_route(whole, shares_held(ranks, nullptr, spectrum), nullptr, spectrum), speeds);
    }
  }
}

TEST_F(BoxRoute, FollowsUnevenBricksAndLeavesAnEmptyRankIdle) {
  const WholeProblem whole({{120, 120, 120}});
  const Tiling bricks{{{0, 120}, {0, 120}, {0, 60}},
                      Region(3),
                      {{0, 120}, {0, 20}, {60, 120}},
                      {{0, 80}, {20, 120}, {60, 120}},
                      {{80, 120}, {20, 120}, {60, 120}}};
  expect_shares_throughout(find_route(whole, shares_held(5, &bricks, &bricks), &bricks, &bricks),
                           {18, 0, 3, 10, 5});
}

}  // namespace
}  // namespace prismfft::box_tests
