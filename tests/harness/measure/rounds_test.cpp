// The clock here is simulated, so these tests do not depend on the machine's load.
#include "harness/timing/rounds.hpp"

#include <gtest/gtest.h>

#include <random>

#include "harness/store/statistics.hpp"

namespace prismfft::harness {
namespace {

std::vector<Entrant> entrants_taking(const std::vector<double>& seconds,
                                     const Effort& effort = {}) {
  std::vector<Entrant> entrants;
  entrants.reserve(seconds.size());
  for (const double first_call : seconds) entrants.push_back({effort, first_call});
  return entrants;
}

double median_of(const Entrant& entrant) { return median_interval(entrant.samples).median; }

TEST(Rounds, IdenticalWorkAgreesOnAMachineThatSlowsDown) {
  // Timed one after the other, the second would be about 38% slower.
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    auto entrants =
        entrants_taking({1e-5, 1e-5}, {.precision = 0, .max_samples = 100, .seed = seed});
    double now = 0;
    run_rounds(entrants, [&](std::size_t, std::int64_t warm_up, std::int64_t calls) {
      const double call = 1e-5 * (1 + 0.7 * now);
      now += call * static_cast<double>(warm_up + calls);
      return call;
    });
    EXPECT_GT(entrants[0].samples.back() / entrants[0].samples.front(), 1.76);
    EXPECT_NEAR(median_of(entrants[0]) / median_of(entrants[1]), 1, 0.01);
  }
}

TEST(Rounds, NoEntrantAlwaysFollowsTheSameOne) {
  auto entrants = entrants_taking({1e-3, 1e-3, 1e-3}, {.precision = 0, .max_samples = 60});
  int follows[3][3] = {};
  std::size_t last = 0;
  run_rounds(entrants, [&](std::size_t entrant, std::int64_t warm_up, std::int64_t) {
    EXPECT_GE(warm_up, 1);
    ++follows[entrant][std::exchange(last, entrant)];
    return 1e-3;
  });
  for (int entrant = 0; entrant < 3; ++entrant) {
    EXPECT_GT(follows[entrant][(entrant + 1) % 3], 10);
    EXPECT_GT(follows[entrant][(entrant + 2) % 3], 10);
  }
}

TEST(Rounds, SteadyEntrantsStopEarlyButKeepANoisyOneCompany) {
  auto steady = entrants_taking({1e-6, 1e-6});
  run_rounds(steady, [](std::size_t, std::int64_t, std::int64_t) { return 1e-6; });
  EXPECT_EQ(steady[0].samples.size(), 10U);

  auto mixed = entrants_taking({1e-6, 1e-6}, {.budget_seconds = 100, .max_samples = 5000});
  std::mt19937 random(1);
  run_rounds(mixed, [&](std::size_t entrant, std::int64_t, std::int64_t) {
    return entrant == 0 ? 1e-6 : std::uniform_real_distribution(0.8e-6, 1.2e-6)(random);
  });
  const MedianInterval noisy = median_interval(mixed[1].samples);
  EXPECT_LT(noisy.high - noisy.low, 0.04 * noisy.median);
  EXPECT_GT(mixed[1].samples.size(), 10U);
  EXPECT_LT(mixed[1].samples.size(), 5000U);
  EXPECT_EQ(mixed[0].samples.size(), mixed[1].samples.size());
}

TEST(Rounds, TheBudgetEndsSamplingButNotBeforeTheLeastSamples) {
  const std::vector<double> seconds{0x1p-5, 3};
  auto entrants = entrants_taking(seconds, {.precision = 0, .budget_seconds = 1});
  run_rounds(entrants,
             [&](std::size_t entrant, std::int64_t, std::int64_t) { return seconds[entrant]; });
  EXPECT_EQ(entrants[0].samples.size(), 32U);
  EXPECT_EQ(entrants[1].samples.size(), 6U);
}

TEST(Rounds, ShortCallsTakeTheSameRoundsHoweverTheyWereCalibrated) {
  auto entrants = entrants_taking({1e-6, 1e-6}, {.precision = 0, .budget_seconds = 0.1});
  run_rounds(entrants, [&](std::size_t entrant, std::int64_t, std::int64_t) {
    return entrant == 0 && entrants[0].samples.size() > 1 ? 1.7e-6 : 1e-6;
  });
  EXPECT_EQ(entrants[0].samples.size(), entrants[1].samples.size());
}

TEST(Rounds, ASampleIsLongEnoughAfterAColdFirstCall) {
  auto entrants = entrants_taking({0.5}, {.sample_seconds = 0.005});
  run_rounds(entrants, [](std::size_t, std::int64_t, std::int64_t calls) {
    return 2e-8 + 1e-6 / static_cast<double>(calls);
  });
  EXPECT_NEAR(static_cast<double>(entrants[0].calls), 250'000, 2'500);
}

TEST(Rounds, AFailedEntrantIsDroppedAndTheRestGoOn) {
  auto entrants = entrants_taking({1e-2, 1e-2});
  int asked = 0;
  run_rounds(entrants, [&](std::size_t entrant, std::int64_t, std::int64_t) {
    return entrant == 0 && ++asked >= 4 ? std::nullopt : std::optional(1e-2);
  });
  EXPECT_EQ(asked, 4);
  EXPECT_EQ(entrants[1].samples.size(), 10U);
}

}  // namespace
}  // namespace prismfft::harness
