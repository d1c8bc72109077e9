#include "prismfft/selector.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "harness/selector/knowledge.hpp"
#include "harness/selector/reasons.hpp"
#include "prismfft/fft.hpp"
#include "support/output_file.hpp"
#include "tests/harness/results/unit/made_up_results.hpp"

namespace prismfft::harness {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

class Selection : public ResultFolder {
 protected:
  Choice choose(const Query& query) const { return Selector::load(folder).choose(query); }
  Algorithm pick(const Query& query) const { return choose(query).options.algorithm; }

  /// A machine whose cost for each N log N doubles past its cache, and whose threads cost 20 us.
  static double true_seconds(double size, int threads) {
    const double cache = 1 + std::clamp(std::log2(size) - 14, 0.0, 4.0) / 4;
    return (threads > 1 ? 2e-5 : 2e-8) + 3e-10 * size * std::log2(size) * cache / threads;
  }

  void store_even_powers() const {
    std::vector<Result> results;
    for (std::size_t size = 64; size <= std::size_t{1} << 20; size *= 4) {
      const auto points = static_cast<double>(size);
      results.push_back(made_up("mixed-radix", size, true_seconds(points, 1)));
      results.push_back(on_threads(made_up("mixed-radix", size, true_seconds(points, 2)), 2));
      results.push_back(made_up("radix2-dit", size, 3 * true_seconds(points, 1)));
    }
    results.push_back(made_up("dft", 64, 1e-6));
    store(results);
  }
};

Result with_costs(Result result, double memory, double additions, double error, double code) {
  result.memory_bytes = memory;
  result.multiplications = 0;
  result.additions = additions;
  result.error = error;
  result.object_bytes = code;
  return result;
}

TEST_F(Selection, WithNoResultsGivesTheDefaultAndMeasuresNothing) {
  const Selector selector = Selector::load(folder / "absent");
  EXPECT_THAT(selector.warnings(), testing::ElementsAre(HasSubstr("absent' does not exist")));
  for (const std::size_t size : {1UL, 1000UL, 1009UL, 1UL << 36}) {
    const Choice choice = selector.choose({.size = size});
    EXPECT_EQ(choice.basis, Basis::by_default);
    EXPECT_EQ(choice.options.algorithm,
              size == 1009 ? Plan<double>(size).options().algorithm : Algorithm::mixed_radix);
    EXPECT_EQ(choice.seconds, std::nullopt);
  }
  EXPECT_EQ(selector.choose({.size = 256, .threads = 8}).options.threads, 1);
  EXPECT_EQ(pick({.size = 1024, .goal = Goal::operations}), Algorithm::modified_split_radix);
  EXPECT_TRUE(std::filesystem::is_empty(folder));
  EXPECT_THROW(selector.choose({.size = 0}), std::invalid_argument);
  EXPECT_THROW(selector.choose({.size = 8, .threads = 0}), std::invalid_argument);
}

TEST_F(Selection, TheMemoryBoundOfAnUnmeasuredDefaultHolds) {
  const Selector selector = Selector::load(folder);
  for (const std::size_t size : {1, 7, 17, 64, 243, 1000, 1009, 4096, 4099, 19683, 44100, 65537}) {
    Query query{.size = size, .threads = 2, .max_memory = std::size_t{1} << 40};
    const Plan<double> plan(size, selector.choose(query).options);
    query.max_memory = plan.plan_bytes() + plan.scratch_bytes() - 1;
    EXPECT_THROW(selector.choose(query), std::runtime_error) << size;
  }
}

TEST_F(Selection, AWinnerMustBeatTheDefaultBeyondTheNoise) {
  // A negative spread runs the samples the other way, so that the two share no drift.
  store({made_up("mixed-radix", 64, 1, 0.3), made_up("fht", 64, 0.9, -0.3),
         made_up("mixed-radix", 128, 1, 0), made_up("fht", 128, 0.99, 0),
         made_up("mixed-radix", 256, 1), made_up("fht", 256, 0.9)});
  EXPECT_EQ(pick({.size = 64}), Algorithm::mixed_radix);
  EXPECT_EQ(pick({.size = 128}), Algorithm::mixed_radix);
  EXPECT_EQ(pick({.size = 256}), Algorithm::fht);
  const selection::Knowledge knowledge({folder});
  const auto contest =
      hold_contest(*knowledge.evidence, {.size = 64}, 1, selection::Detail::everything);
  EXPECT_THAT(reason_for(contest, *ranked_alternatives(contest).at(1)), HasSubstr("the noise"));
}

TEST_F(Selection, ADriftThatAllCandidatesShareDoesNotHideAWinner) {
  Result early_leaver = made_up("qft", 64, 1.05, 0.4);
  early_leaver.samples.resize(6);
  summarise_samples(early_leaver);
  store({made_up("mixed-radix", 64, 1, 0.4), made_up("fht", 64, 0.9, 0.4), early_leaver});
  ASSERT_LT(early_leaver.seconds, 0.9);
  EXPECT_EQ(pick({.size = 64}), Algorithm::fht);
}

TEST_F(Selection, TheDefaultAloneBeingSlowAtASizeDoesNotFavourAPrediction) {
  store({made_up("mixed-radix", 1024, 1), made_up("fht", 1024, 1.2),
         made_up("mixed-radix", 2048, 4), made_up("mixed-radix", 4096, 4.8),
         made_up("fht", 4096, 5.8)});
  EXPECT_EQ(pick({.size = 2048}), Algorithm::mixed_radix);
}

TEST_F(Selection, RanksThatGetNoWorkAreNotPicked) {
  Result idle =
      on_ranks(made_up("mixed-radix", 64, 0.9), Mode::scatter, 2, Distribution::master_heavy);
  idle.ranks = {{.share = 1}, {.share = 0}};
  store({made_up("mixed-radix", 64, 1), idle});
  EXPECT_EQ(choose({.size = 64, .ranks = 2}).ranks, 1);
}

TEST_F(Selection, ADefaultTimedAgainOnABusyDayDoesNotLoseToWhatItBeat) {
  store({made_up("mixed-radix", 256, 1), made_up("fht", 256, 1.5)});
  store({made_up("mixed-radix", 256, 2)});
  EXPECT_EQ(pick({.size = 256}), Algorithm::mixed_radix);
}

TEST_F(Selection, WhatGaveAWrongAnswerIsNotPickedEvenAsADefault) {
  Result wrong = made_up("radix2-dit", 256, 1);
  wrong.status = Status::wrong;
  store({wrong});
  EXPECT_EQ(pick({.size = 256, .goal = Goal::code_size}), Algorithm::mixed_radix);
}

TEST_F(Selection, BeingTheOnlyOneMeasuredIsNotWinning) {
  store({made_up("dft", 4096, 1e-2)});
  const Choice choice = choose({.size = 4096});
  EXPECT_EQ(choice.options.algorithm, Algorithm::mixed_radix);
  EXPECT_EQ(choice.basis, Basis::by_default);
}

TEST_F(Selection, IgnoresPeersAndWhateverIsNoFairPlainTiming) {
  std::vector<Result> results(9, made_up("fht", 256, 0.1));
  results[0].what.algorithm = "fftw";
  results[1].oversubscribed = true;
  results[2].what.slowdowns = {1, 3};
  results[3].what.inverse = true;
  results[4].what.problem = {{16, 16}};
  results[5].what.problem.type = DataType::complex64;
  results[6].what.algorithm = "qft";
  results[6].status = Status::wrong;
  results[7].what.algorithm = "mixed-radix";
  results[7].what.recipe = "5x5";
  results[8] = made_up("mixed-radix", 256, 1);
  store(results);
  EXPECT_EQ(choose({.size = 256}).seconds, 1);
}

TEST_F(Selection, ForeignAndDamagedResultsGiveAReasonAndTheDefault) {
  store({made_up("mixed-radix", 256, 1), made_up("fht", 256, 0.1)}, foreign_run());
  support::write_whole_file(folder / "broken.h5", "not HDF5");
  const Selector selector = Selector::load(folder);
  EXPECT_THAT(selector.warnings(), testing::ElementsAre(HasSubstr("broken.h5' is not an HDF5 file"),
                                                        HasSubstr("cpu is 'Abacus 9000' there")));
  EXPECT_EQ(selector.choose({.size = 256}).basis, Basis::by_default);
}

TEST_F(Selection, TheLaterMeasurementCounts) {
  store({made_up("mixed-radix", 256, 1), made_up("fht", 256, 0.1)});
  store({made_up("fht", 256, 2)});
  EXPECT_EQ(pick({.size = 256}), Algorithm::mixed_radix);
}

TEST_F(Selection, PicksScheduleModeAndDistributionWithinTheLimits) {
  Result scheduled = made_up("mixed-radix", 4096, 8);
  scheduled.what.recipe = "2x4x8x1x4x4x4";
  const auto shared = [](int ranks, Distribution distribution, double seconds) {
    return on_ranks(made_up("fht", 4096, seconds), Mode::shared, ranks, distribution);
  };
  store({made_up("mixed-radix", 4096, 10), scheduled, on_threads(made_up("qft", 4096, 6), 2),
         shared(4, Distribution::even, 4), shared(4, Distribution::dynamic, 3),
         shared(8, Distribution::even, 2.99)});
  EXPECT_EQ(choose({.size = 4096}).options.radices, (std::vector{2, 4, 8, 1, 4, 4, 4}));
  EXPECT_EQ(choose({.size = 4096, .threads = 3, .ranks = 3}).options,
            (PlanOptions{Algorithm::qft, 2}));
  const Choice wide = choose({.size = 4096, .ranks = 8});
  EXPECT_EQ(wide.mode, Mode::shared);
  EXPECT_EQ(wide.ranks, 4);
  EXPECT_EQ(wide.distribution, Distribution::dynamic);
}

TEST_F(Selection, FollowsEachGoalAndLimit) {
  store({with_costs(made_up("mixed-radix", 256, 1), 9000, 90, 9e-16, 900),
         with_costs(made_up("radix2-dit", 256, 5), 1000, 80, 8e-16, 800),
         with_costs(made_up("split-radix", 256, 4), 7000, 10, 7e-16, 700),
         with_costs(made_up("fht", 256, 3), 6000, 60, 1e-16, 600),
         with_costs(made_up("qft", 256, 2), 5000, 10, 5e-15, 100)});
  EXPECT_EQ(pick({.size = 256, .goal = Goal::memory}), Algorithm::radix2_dit);
  EXPECT_EQ(pick({.size = 256, .goal = Goal::operations}), Algorithm::qft);
  EXPECT_EQ(pick({.size = 256, .goal = Goal::accuracy}), Algorithm::fht);
  EXPECT_EQ(pick({.size = 256, .goal = Goal::code_size}), Algorithm::qft);
  EXPECT_EQ(pick({.size = 256, .max_memory = 5000}), Algorithm::qft);
  EXPECT_EQ(pick({.size = 256, .max_memory = 7000, .max_error = 1e-15}), Algorithm::fht);
  const Query too_little{.size = 256, .max_memory = 10};
  EXPECT_THAT([&] { choose(too_little); }, testing::ThrowsMessage<std::runtime_error>(
                                               ContainsRegex("nearest is radix2-dit.*1000 B")));
}

TEST_F(Selection, PredictsUnseenSizesAndWhereThreadsStartToPay) {
  store_even_powers();
  const Selector selector = Selector::load(folder);
  for (int power = 5; power <= 23; power += 2) {
    const double size = std::ldexp(1, power);
    const Choice choice = selector.choose({.size = std::size_t{1} << power, .threads = 2});
    const double truth = true_seconds(size, choice.options.threads);
    EXPECT_EQ(choice.basis, Basis::predicted);
    EXPECT_EQ(choice.options.algorithm, Algorithm::mixed_radix);
    EXPECT_EQ(truth, std::min(true_seconds(size, 1), true_seconds(size, 2))) << power;
    EXPECT_NEAR(choice.seconds.value_or(0) / truth, 1, power == 5 ? 0.2 : 0.08) << power;
  }
  const Choice prime = selector.choose({.size = 100'003});
  EXPECT_EQ(prime.options.algorithm, Plan<double>(100'003).options().algorithm);
  EXPECT_GT(prime.seconds, 2 * true_seconds(200'006, 1));
}

TEST_F(Selection, ASpeedUpAtOneSizeIsNotPresumedAtSmallerOnes) {
  store({made_up("mixed-radix", 1 << 20, 2), on_threads(made_up("mixed-radix", 1 << 20, 1), 2)});
  EXPECT_EQ(choose({.size = 64, .threads = 2}).options.threads, 1);
  EXPECT_EQ(choose({.size = 1 << 22, .threads = 2}).options.threads, 2);
}

/// Some of every algorithm's arrangements, at some sizes, with times and figures at random.
std::vector<Result> scattered_results(std::mt19937& random) {
  std::uniform_real_distribution<double> factor(1, 3);
  std::vector<Result> results;
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    for (const std::size_t size : {8, 17, 48, 64, 100, 256, 331, 1000, 1024, 1536, 4096}) {
      for (int threads = 1; threads <= 3; ++threads) {
        if (!accepts(algorithm, size) || random() % 4 == 0) continue;
        const auto points = static_cast<double>(size);
        const Result result = with_costs(
            made_up(std::string(name_of(algorithm)), size, (30 + points) * factor(random)),
            points * factor(random), points * factor(random), 1e-16 * factor(random),
            factor(random));
        results.push_back(threads > 1 ? on_threads(result, threads) : result);
      }
    }
  }
  return results;
}

TEST_F(Selection, TheQuickChoiceIsThatOfAFullContestAndMakesAPlan) {
  std::mt19937 random(5);
  store(scattered_results(random));
  const Selector selector = Selector::load(folder);
  const selection::Knowledge knowledge({folder});
  for (int trial = 0; trial < 3000; ++trial) {
    const std::size_t size =
        trial % 4 == 0 ? 1U << random() % 14 : 1 + random() % (16U << trial % 9);
    Query query{.size = size, .threads = static_cast<int>(1 + random() % 3)};
    if (random() % 4 == 0) query.goal = static_cast<Goal>(random() % 5);
    if (random() % 4 == 0 && size >= 8) query.max_memory = 2.6 * size;
    const auto in_full = [&] {
      return hold_contest(*knowledge.evidence, query, knowledge.cores,
                          selection::Detail::everything);
    };
    Choice choice;
    try {
      choice = selector.choose(query);
    } catch (const std::runtime_error& error) {
      EXPECT_THAT(in_full, testing::ThrowsMessage<std::runtime_error>(error.what()));
      continue;
    }
    const selection::Contest contest = in_full();
    ASSERT_EQ(ranked_alternatives(contest).front()->arrangement.options, choice.options) << trial;
    EXPECT_EQ(winning_choice(contest).reason, choice.reason);
    EXPECT_LE(choice.options.threads, query.threads);
    if (trial % 15 != 0) continue;
    EXPECT_EQ(Plan<double>(size, choice.options).options().algorithm, choice.options.algorithm);
    for (const auto& candidate : contest.alternatives)
      EXPECT_NE(reason_for(contest, candidate), "");
  }
}

TEST_F(Selection, TuningMeasuresEveryTypeAndKeepsTheResult) {
  Selector selector = Selector::load(folder);
  for (const DataType type : all_of<DataType>()) {
    // The limit on rounds ends this long before its budget does.
    const Choice tuned = selector.tune({.size = 60, .type = type}, std::chrono::minutes(5));
    EXPECT_EQ(tuned.basis, Basis::measured);
    EXPECT_EQ(choose({.size = 60, .type = type}).seconds, tuned.seconds);
  }
  for (const harness::Run& run : load().runs) {
    EXPECT_GT(run.results.size(), 1U);
    for (const Result& result : run.results) EXPECT_EQ(result.status, Status::ok);
  }
}

TEST_F(Selection, TuningDoesNotStartWhatTheBudgetCannotFinish) {
  Selector selector = Selector::load(folder);
  const Choice choice = selector.tune({.size = 1 << 26}, std::chrono::milliseconds(10));
  EXPECT_EQ(choice.basis, Basis::by_default);
  EXPECT_THAT(choice.reason, HasSubstr("budget is too small"));
  EXPECT_TRUE(std::filesystem::is_empty(folder));
  EXPECT_THROW(selector.tune({.size = 8}, std::chrono::seconds(0)), std::invalid_argument);
}

}  // namespace
}  // namespace prismfft::harness
