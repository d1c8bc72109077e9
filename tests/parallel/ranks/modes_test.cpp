#include <numeric>

#include "parallel/runtime/messages.hpp"
#include "tests/parallel/ranks/checks.hpp"

namespace prismfft::ranks_test {
namespace {

std::vector<Mode> mpi_modes() {
  if (on_one_node()) return {Mode::shared, Mode::scatter, Mode::distributed};
  return {Mode::scatter, Mode::distributed};
}

// Given shares, since measuring them for each of many plans would take long.
ParallelOptions without_measuring(Mode mode, Distribution distribution) {
  std::vector<double> weights(world_size());
  std::iota(weights.begin(), weights.end(), 1.0);
  return {.mode = mode, .distribution = distribution, .strategy_options = {0.6, weights}};
}

RankActivity activity_of(const Shape& shape, const PlanOptions& options,
                         const ParallelOptions& parallel) {
  ParallelPlan<double> plan(MPI_COMM_WORLD, shape, DataType::complex128, options, parallel);
  plan.forward();
  plan.forward();
  return plan.take_activity();
}

double sum_over_ranks(double value) {
  const std::vector<double> values = parallel::gather_numbers(MPI_COMM_WORLD, value);
  return std::accumulate(values.begin(), values.end(), 0.0);
}

// The runs on different numbers of ranks pair each algorithm with different distributions.
TEST(Modes, EveryAlgorithmInEveryMode) {
  const std::vector<Distribution> distributions = all_of<Distribution>();
  std::size_t turn = world_size();
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    for (const Mode mode : mpi_modes()) {
      const auto next = [&] {
        return without_measuring(mode, distributions[++turn % distributions.size()]);
      };
      const int threads = turn % 7 == 0 ? 2 : 1;
      expect_right_plan<double>(MPI_COMM_WORLD, {{1024}}, world_size() % 4 == 3,
                                {algorithm, threads}, next());
      expect_right_plan<float>(MPI_COMM_WORLD, {{4096}}, world_size() % 4 != 3, {algorithm},
                               next());
    }
  }
}

// Each rank tries a different number of threads on its own.
TEST(Modes, EveryAlgorithmOnPlacedThreads) {
  if (world_size() != 3) GTEST_SKIP() << "one run of this is enough";
  const int threads = 3 + 2 * world_rank();
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    const Shape shape{{algorithm == Algorithm::dft ? 500U : 1U << 14}};
    for (const bool real : {false, true}) {
      expect_right_plan<double>(MPI_COMM_SELF, shape, real, {algorithm, threads}, {Mode::openmp});
    }
  }
}

TEST(Modes, AwkwardSizesAndShapes) {
  const std::vector<Distribution> distributions = all_of<Distribution>();
  std::size_t turn = world_size();
  for (const Shape& shape : {Shape{{1}}, Shape{{2}}, Shape{{98}}, Shape{{1009}}, Shape{{30}, 11},
                             Shape{{6, 5}, 2}, Shape{{13, 20}}, Shape{{5, 6, 7}}}) {
    for (const Mode mode : mpi_modes()) {
      for (const bool real : {false, true}) {
        expect_right_plan<double>(
            MPI_COMM_WORLD, shape, real, {},
            without_measuring(mode, distributions[++turn % distributions.size()]));
      }
    }
  }
}

TEST(Modes, ARecipeServesEveryMode) {
  const PlanOptions options{.recipe = "v1 axes(rows(qft), rows(qft))"};
  for (const Mode mode : mpi_modes()) {
    const ParallelOptions even = without_measuring(mode, Distribution::even);
    expect_right_plan<double>(MPI_COMM_WORLD, {{16, 32}}, false, options, even);
    const ParallelPlan<double> plan(MPI_COMM_WORLD, {{16, 32}}, DataType::complex128, options,
                                    even);
    EXPECT_EQ(plan.options().algorithm, Algorithm::qft);
  }
}

TEST(Modes, MeasuredSharesGiveRightAnswers) {
  for (const Mode mode : mpi_modes()) {
    for (const Distribution distribution : {Distribution::master_heavy, Distribution::weighted}) {
      expect_right_plan<double>(MPI_COMM_WORLD, {{512}}, false, {Algorithm::dft},
                                {.mode = mode, .distribution = distribution, .slowdowns = {1, 3}});
    }
  }
}

TEST(Modes, SharedNeedsOneNode) {
  if (on_one_node()) GTEST_SKIP() << "this needs ranks on several nodes";
  expect_refusal<std::invalid_argument>("on one node",
                                        [] { activity_of({{64}}, {}, {.mode = Mode::shared}); });
}

TEST(Modes, RanksBeyondThoseAskedForHoldNothing) {
  for (const Mode mode : {Mode::sequential, Mode::openmp, Mode::scatter, Mode::distributed}) {
    expect_right_plan<double>(MPI_COMM_WORLD, {{600}}, false, {.threads = 3},
                              {.mode = mode, .ranks = 2});
    const double share = activity_of({{4096}}, {}, {.mode = mode, .ranks = 2}).share;
    EXPECT_EQ(share > 0, world_rank() < (mode >= Mode::shared ? 2 : 1));
  }
}

TEST(Modes, NoCommunicatorMeansOneProcess) {
  for (const Mode mode : all_of<Mode>()) {
    expect_right_plan<float>(MPI_COMM_NULL, {{202}}, true, {.threads = 2},
                             {.mode = mode, .distribution = Distribution::weighted});
  }
}

TEST(Activity, SharesFollowTheStrategy) {
  for (const Mode mode : mpi_modes()) {
    const auto share = [&](Distribution distribution) {
      return activity_of({{16}, 2100}, {}, without_measuring(mode, distribution)).share;
    };
    const double ranks = world_size();
    EXPECT_NEAR(share(Distribution::even), 1 / ranks, 0.04);
    EXPECT_NEAR(share(Distribution::cyclic), 1 / ranks, 0.04);
    EXPECT_NEAR(share(Distribution::master_heavy), world_rank() == 0 ? 0.6 : 0.4 / (ranks - 1),
                0.04);
    EXPECT_NEAR(share(Distribution::weighted), (world_rank() + 1) / (ranks * (ranks + 1) / 2),
                0.04);
    EXPECT_NEAR(sum_over_ranks(share(Distribution::dynamic)), 1, 1e-9);
  }
}

TEST(Activity, BytesSentAreThoseOfTheMode) {
  constexpr std::size_t kPoints = 1 << 14;
  const double bytes = kPoints * sizeof(std::complex<double>);
  if (on_one_node()) {
    const RankActivity shared = activity_of({{kPoints}}, {}, {.mode = Mode::shared});
    EXPECT_EQ(shared.bytes_sent, 0U);
    EXPECT_GT(sum_over_ranks(shared.compute_seconds), 0);
    EXPECT_GT(shared.waiting_seconds, 0);
  }
  // The others' parts go out once and come back once.
  const RankActivity scatter = activity_of({{kPoints}}, {}, {.mode = Mode::scatter});
  EXPECT_NEAR(sum_over_ranks(static_cast<double>(scatter.bytes_sent)),
              2 * bytes * sum_over_ranks(world_rank() == 0 ? 0 : scatter.share), 1);
  // Three exchanges, in each of which a rank keeps its own fraction.
  const RankActivity distributed = activity_of({{kPoints}}, {}, {.mode = Mode::distributed});
  EXPECT_NEAR(sum_over_ranks(static_cast<double>(distributed.bytes_sent)),
              3 * bytes * (1 - 1.0 / world_size()), 0.02 * bytes);
  EXPECT_GT(distributed.communication_seconds, 0);
}

// The first half backwards to the last rank, and the rest on demand.
class MixedStrategy final : public Strategy {
  std::vector<Chunk> divide(const Workload& workload) const override {
    std::vector<Chunk> chunks;
    for (std::size_t item = workload.costs.size(); item-- > 0;) {
      const bool fixed = item < workload.costs.size() / 2;
      chunks.push_back({item, item + 1, fixed ? workload.ranks - 1 : Chunk::kOnDemand});
    }
    return chunks;
  }
};

class FastestTakesAll final : public Strategy {
  bool wants_measurements() const override { return true; }
  std::vector<Chunk> divide(const Workload& workload) const override {
    EXPECT_EQ(std::ssize(workload.speeds), workload.ranks);
    const auto fastest = std::ranges::max_element(workload.speeds) - workload.speeds.begin();
    return {{0, workload.costs.size(), static_cast<int>(fastest)}};
  }
};

TEST(Modes, AStrategyThatWantsSpeedsAlwaysGetsThem) {
  for (const Mode mode : mpi_modes()) {
    expect_right_plan<double>(MPI_COMM_WORLD, {{600}}, false, {},
                              {.mode = mode, .strategy = std::make_shared<FastestTakesAll>()});
  }
}

TEST(Modes, AUsersStrategyRunsInEveryMode) {
  for (const Mode mode : mpi_modes()) {
    const ParallelOptions parallel{.mode = mode, .strategy = std::make_shared<MixedStrategy>()};
    expect_right_plan<double>(MPI_COMM_WORLD, {{3000}}, false, {}, parallel);
    expect_right_plan<float>(MPI_COMM_WORLD, {{300}}, true, {Algorithm::dft}, parallel);
    const double share = activity_of({{16}, 2100}, {}, parallel).share;
    EXPECT_GE(share, world_rank() == world_size() - 1 ? 0.48 : 0);
  }
}

}  // namespace
}  // namespace prismfft::ranks_test
