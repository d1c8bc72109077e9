#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "harness/store/scaling.hpp"
#include "harness/store/statistics.hpp"
#include "tests/harness/results/unit/made_up_results.hpp"

namespace prismfft::harness {
namespace {

TEST(Statistics, TheMediansIntervalHasTheRanksOfTheSignTest) {
  for (const auto& [count, low, high] : {std::array{1, 1, 1},
                                         {5, 1, 5},
                                         {6, 1, 6},
                                         {9, 2, 8},
                                         {20, 6, 15},
                                         {100, 40, 61},
                                         {5000, 2431, 2570}}) {
    std::vector<double> ranks(count);
    std::iota(ranks.rbegin(), ranks.rend(), 1);
    const MedianInterval interval = median_interval(ranks);
    EXPECT_EQ(interval.median, (count + 1) / 2.0);
    EXPECT_EQ(interval.low, low) << count;
    EXPECT_EQ(interval.high, high) << count;
  }
}

TEST(Statistics, TheIntervalCoversASkewedMedian19TimesIn20) {
  std::mt19937 random(4);
  std::lognormal_distribution<double> timing;
  int covered = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::vector<double> samples(17);
    for (double& sample : samples) sample = timing(random);
    const MedianInterval interval = median_interval(samples);
    covered += interval.low <= 1 && 1 <= interval.high ? 1 : 0;
  }
  EXPECT_NEAR(covered / 2000.0, 0.951, 0.015);
}

// The values are those of SciPy's mannwhitneyu with method="asymptotic".
TEST(Statistics, TheRankSumTestAgreesWithSciPy) {
  const std::vector<double> first{1, 2, 2, 3, 5, 8, 9};
  const std::vector<double> second{2, 5, 7, 10, 11, 12, 13, 13};
  EXPECT_NEAR(rank_sum_p_value(first, second), 0.03622924546, 1e-9);
  EXPECT_EQ(rank_sum_p_value(first, first), 1);
  EXPECT_EQ(rank_sum_p_value(std::vector{4.0, 4.0}, std::vector{4.0}), 1);
}

// SciPy's wilcoxon with method="approx" and correction=True.
TEST(Statistics, TheSignedRankTestAgreesWithSciPy) {
  const std::vector<double> differences{1.5, -2, 2, 3, 0, 5, -1, 8, 9, 4};
  EXPECT_NEAR(signed_rank_p_value(differences), 0.03798263464, 1e-9);
  EXPECT_EQ(signed_rank_p_value(std::vector{0.0, 0.0}), 1);
}

Scaling strong_scaling(const std::vector<harness::Run>& runs, const std::string& baseline) {
  return Baselines(runs, baseline).strong(runs.back(), runs.back().results.back());
}

TEST(Scaling, KarpFlattRecoversAmdahlsSerialFraction) {
  for (const int threads : {2, 3, 16}) {
    const double seconds = 0.1 + 0.9 / threads;
    const Scaling scaling = strong_scaling(
        {{.results = {made_up("fht", 64, 1), on_threads(made_up("fht", 64, seconds), threads)}}},
        "sequential");
    EXPECT_DOUBLE_EQ(scaling.speedup.value_or(0), 1 / seconds);
    EXPECT_DOUBLE_EQ(scaling.efficiency.value_or(0), 1 / seconds / threads);
    EXPECT_NEAR(scaling.serial_fraction.value_or(0), 0.1, 1e-12);
  }
}

TEST(Scaling, TheBaselineIsTheOneNamed) {
  const std::vector<harness::Run> runs{
      {.results = {made_up("fftw", 64, 1), made_up("qft", 64, 3), made_up("fht", 64, 8),
                   made_up("qft", 128, 0.1), on_threads(made_up("fht", 64, 4), 2)}}};
  EXPECT_EQ(strong_scaling(runs, "sequential").speedup, 2);
  EXPECT_EQ(strong_scaling(runs, "best").speedup, 0.75);
  EXPECT_EQ(strong_scaling(runs, "FFTW").speedup, 0.25);
  EXPECT_THAT([&] { strong_scaling(runs, "mkl"); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("fftw, fht, qft")));
}

TEST(Scaling, ABaselineComesFromTheSameRunFirstAndNeverFromAnotherPlatform) {
  const harness::Run alone{.results = {made_up("fht", 64, 8)}};
  harness::Run foreign = alone;
  foreign.info.platform = {{"cpu", std::string("Abacus 9000")}};
  harness::Run parallel{.results = {on_threads(made_up("fht", 64, 4), 2)}};
  EXPECT_EQ(strong_scaling({alone, parallel}, "sequential").speedup, 2);
  EXPECT_EQ(strong_scaling({foreign, parallel}, "sequential").speedup, std::nullopt);
  parallel.results.insert(parallel.results.begin(), made_up("fht", 64, 6));
  EXPECT_EQ(strong_scaling({alone, parallel}, "sequential").speedup, 1.5);
}

TEST(Scaling, ABaselineComesFromTheResumedRunBeforeALaterOne) {
  const auto run = [](const char* series, const Result& result) {
    return harness::Run{.info = {.series = series}, .results = {result}};
  };
  const harness::Run parallel = run("a", on_threads(made_up("fht", 64, 4), 2));
  const harness::Run earlier = run("b", made_up("fht", 64, 7));
  const harness::Run later = run("c", made_up("fht", 64, 8));
  EXPECT_EQ(
      strong_scaling({run("a", made_up("fht", 64, 6)), later, parallel}, "sequential").speedup,
      1.5);
  EXPECT_EQ(strong_scaling({earlier, later, parallel}, "sequential").speedup, 2);
}

TEST(Scaling, ADistributedDftLineIsNotSetAgainstTheDirectSum) {
  const Result line = on_ranks(made_up("dft", 4096, 1), Mode::distributed, 2, Distribution::even);
  const std::vector<harness::Run> runs{
      {.results = {made_up("dft", 2048, 16), made_up("dft", 4096, 64), made_up("fftw", 4096, 0.5),
                   on_ranks(made_up("dft", 4096, 32), Mode::scatter, 2, Distribution::even),
                   line}}};
  const Baselines own(runs, "sequential");
  EXPECT_EQ(own.strong(runs[0], line).speedup, std::nullopt);
  EXPECT_EQ(own.weak(runs[0], line).speedup, std::nullopt);
  EXPECT_EQ(own.strong(runs[0], runs[0].results[3]).speedup, 2);
  EXPECT_EQ(strong_scaling(runs, "fftw").speedup, 0.5);
}

TEST(Scaling, PerfectWeakScalingHasAnEfficiencyOfOne) {
  for (const auto& [algorithm, seconds] : {std::pair{"fht", 12.0 / 10}, {"dft", 4.0}}) {
    const std::vector<harness::Run> runs{
        {.results = {made_up(algorithm, 1024, 1),
                     on_threads(made_up(algorithm, 4096, seconds), 4)}}};
    const Scaling weak = Baselines(runs, "sequential").weak(runs[0], runs[0].results[1]);
    EXPECT_NEAR(weak.efficiency.value_or(0), 1, 1e-12) << algorithm;
    EXPECT_NEAR(weak.serial_fraction.value_or(1), 0, 1e-12) << algorithm;
  }
}

}  // namespace
}  // namespace prismfft::harness
