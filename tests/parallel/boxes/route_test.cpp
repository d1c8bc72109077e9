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
  const Route route = find_route(WholeProblem({{64, 64, 8}, {0, 1}}), 8, nullptr, nullptr);
  EXPECT_EQ(route.size(), 1U);
  EXPECT_EQ(largest_box(route), 64U * 64);
}

TEST_F(BoxRoute, TakesSlabsWhereTheySuffice) {
  const WholeProblem whole({.shape = {256, 256, 256}, .type = DataType::float64});
  const Route route = find_route(whole, 16, nullptr, nullptr);
  EXPECT_EQ(route.size(), 2U);
  EXPECT_EQ(lengths_of(route.front().before[5]), (Sizes{16, 256, 256}));
}

TEST_F(BoxRoute, TakesPencilsPastTheSlabLimit) {
  const Route route = find_route(WholeProblem({{512, 512, 512}}), 1024, nullptr, nullptr);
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
  const Tiling slabs = grid_split(whole.problem.shape, AxisSet(0b110), 8);
  const Route from_signal = find_route(whole, 8, &slabs, nullptr);
  EXPECT_EQ(from_signal.size(), 2U);
  EXPECT_EQ(from_signal.front().before, slabs);
  const Route to_spectrum = find_route(whole, 8, nullptr, &slabs);
  EXPECT_EQ(to_spectrum.size(), 2U);
  EXPECT_EQ(to_spectrum.back().after, slabs);
  EXPECT_EQ(largest_box(to_spectrum), std::size_t{1} << 33);
}

TEST_F(BoxRoute, GoesStraightToASpectrumThatHoldsTheLastAxis) {
  const WholeProblem whole({{60, 50, 40}});
  const Tiling rows = grid_split(whole.problem.shape, AxisSet(0b110), 4);
  Tiling columns = grid_split(whole.problem.shape, AxisSet(0b011), 4);
  std::ranges::reverse(columns);
  const Route route = find_route(whole, 4, &rows, &columns);
  EXPECT_EQ(route.size(), 2U);
  EXPECT_EQ(route.back().after, columns);
}

}  // namespace
}  // namespace prismfft::box_tests
