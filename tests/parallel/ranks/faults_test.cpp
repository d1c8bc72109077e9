// Whatever goes wrong on one rank, every rank throws the same message and can go on afterwards.
#include <cstdlib>

#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/messages.hpp"
#include "prismfft/distributed.hpp"
#include "tests/parallel/ranks/checks.hpp"

namespace prismfft::ranks_test {
namespace {

using Points = std::vector<std::complex<double>>;

bool is_odd_one() { return world_rank() == 1; }

void make_parallel(const ParallelOptions& parallel, std::size_t size = 64,
                   const PlanOptions& options = {}) {
  const ParallelPlan<double> plan(MPI_COMM_WORLD, {{size}}, DataType::complex128, options,
                                  parallel);
}

void make_distributed(const Slab& slab, const PlanOptions& options = {}) {
  const DistributedPlan<double> plan(MPI_COMM_WORLD, slab, options);
}

TEST(Faults, AnErrorKeepsItsKindAndNamesItsRank) {
  expect_refusal<std::length_error>("rank 1: too long", [] {
    parallel::agree(MPI_COMM_WORLD, [] {
      if (is_odd_one()) throw std::length_error("too long");
      if (world_rank() > 1) throw std::runtime_error("something else");
    });
  });
}

TEST(Faults, RanksThatDisagreeAreToldOnWhat) {
  using Usage = std::invalid_argument;
  expect_refusal<Usage>("the algorithm: rank 0 has 'vector fht' and rank 1 has 'vector qft'", [] {
    make_distributed({8, {}}, {is_odd_one() ? Algorithm::qft : Algorithm::fht});
  });
  expect_refusal<Usage>("the shape", [] { make_distributed({8, {is_odd_one() ? 4U : 5U}}); });
  expect_refusal<Usage>("threads", [] {
    make_distributed({8, {}}, {.threads = is_odd_one() ? 2 : 1});
  });
  expect_refusal<Usage>("the type", [] {
    if (!is_odd_one()) make_distributed({8, {}});
    const DistributedRealPlan<float> plan(MPI_COMM_WORLD, 8);
  });
  expect_refusal<Usage>("the shape", [] { make_parallel({}, is_odd_one() ? 32 : 64); });
  expect_refusal<Usage>("the mode",
                        [] { make_parallel({is_odd_one() ? Mode::shared : Mode::scatter}); });
  expect_refusal<Usage>("the distribution", [] {
    make_parallel({Mode::scatter, 0, is_odd_one() ? Distribution::cyclic : Distribution::even});
  });
  if (is_odd_one()) setenv("PRISMFFT_MESSAGE_BYTES", "64", 1);
  expect_refusal<Usage>("PRISMFFT_MESSAGE_BYTES", [] { make_distributed({8, {}}); });
  unsetenv("PRISMFFT_MESSAGE_BYTES");
}

TEST(Faults, ABadCallOnOneRankIsRefusedOnAll) {
  DistributedPlan<double> plan(MPI_COMM_WORLD, 8);
  Points in(9, 1);
  Points out(8);
  const auto first = std::span(in).first(8);
  expect_refusal<std::invalid_argument>(
      "rank 1: the input has 9 values, but this rank's part has 8",
      [&] { plan.forward(is_odd_one() ? in : first, out); });
  expect_refusal<std::invalid_argument>(
      "overlap", [&] { plan.forward(first, is_odd_one() ? std::span(in).last(8) : out); });
  expect_refusal<std::invalid_argument>(
      "the direction", [&] { is_odd_one() ? plan.inverse(first, out) : plan.forward(first, out); });
  plan.forward(first, out);
  EXPECT_NEAR(out[0].real(), world_rank() == 0 ? 8 * world_size() : 0, 1e-12);
}

TEST(Faults, SizesPastMemoryAreRefusedWithTheirTrueFigure) {
  const std::size_t huge = std::size_t{1} << 37;
  expect_refusal<std::length_error>("137438953472 points", [&] {
    make_distributed({is_odd_one() ? huge : 0, {}});
  });
  expect_refusal<std::length_error>("2^40", [] {
    make_distributed({is_odd_one() ? ~std::size_t{0} : 1, {}});
  });
  expect_refusal<std::invalid_argument>("at least 1", [] { make_distributed({0, {}}); });
  for (const Mode mode : all_of<Mode>()) {
    expect_refusal<std::length_error>("137438953472 points", [&] { make_parallel({mode}, huge); });
  }
}

TEST(Faults, BadOptionsNameTheValue) {
  using Usage = std::invalid_argument;
  expect_refusal<Usage>("asks for 99 ranks", [] { make_parallel({Mode::scatter, 99}); });
  expect_refusal<Usage>("slow-down is 0.5", [] { make_parallel({.slowdowns = {0.5}}); });
  expect_refusal<Usage>("threads, not 0",
                        [] { make_parallel({Mode::scatter}, 64, {.threads = 0}); });
  expect_refusal<Usage>("ParallelPlan<float>",
                        [] { ParallelPlan<double>(MPI_COMM_WORLD, {{8}}, DataType::float32); });
  for (const Mode mode : {Mode::shared, Mode::scatter}) {
    expect_refusal<Usage>("powers of two",
                          [&] { make_parallel({mode}, 60, {Algorithm::split_radix}); });
    expect_refusal<Usage>("the list has 1", [&] {
      make_parallel({mode, 0, Distribution::weighted, {0, {1}}});
    });
  }
}

class SelfishStrategy final : public Strategy {
  std::vector<Chunk> divide(const Workload& workload) const override {
    return {{0, workload.costs.size(), world_rank()}};
  }
};

TEST(Faults, AStrategyMustTellEveryRankTheSame) {
  for (const Mode mode : {Mode::shared, Mode::scatter, Mode::distributed}) {
    expect_refusal<std::invalid_argument>("different chunks", [&] {
      make_parallel({.mode = mode, .strategy = std::make_shared<SelfishStrategy>()});
    });
  }
}

// Right for the finest steps of a transform, and wrong for one with few items.
class CarelessStrategy final : public Strategy {
  std::vector<Chunk> divide(const Workload& workload) const override {
    const std::size_t items = workload.costs.size();
    return {{0, items, items > 1 ? 1 : world_rank()}};
  }
};

TEST(Faults, EveryAnswerOfAStrategyIsCheckedInPlanning) {
  expect_refusal<std::invalid_argument>("different chunks", [] {
    make_parallel({.mode = Mode::shared, .strategy = std::make_shared<CarelessStrategy>()}, 4096,
                  {Algorithm::dft});
  });
}

TEST(Faults, AValueThatHasNoNameOnOneRankIsRefusedOnAll) {
  using Usage = std::invalid_argument;
  expect_refusal<Usage>("rank 1: 99 is not a valid mode",
                        [] { make_parallel({is_odd_one() ? Mode{99} : Mode::scatter}); });
  expect_refusal<Usage>("rank 1: 99 is not a valid algorithm", [] {
    make_distributed({8}, {is_odd_one() ? Algorithm{99} : Algorithm::dft});
  });
}

TEST(Messages, LongAndEmptyOnesArriveWhole) {
  setenv("PRISMFFT_MESSAGE_BYTES", "7", 1);
  const auto text_of = [](int rank) {
    return std::string(50 * (rank - 1), static_cast<char>('a' + rank));
  };
  if (world_rank() > 0) parallel::send_bytes(MPI_COMM_WORLD, text_of(world_rank()), 0, 1);
  for (int left = world_rank() == 0 ? world_size() - 1 : 0; left > 0; --left) {
    int source = 0;
    const std::string text = parallel::receive_bytes(MPI_COMM_WORLD, MPI_ANY_SOURCE, 1, &source);
    EXPECT_EQ(text, text_of(source));
  }
  const auto all = parallel::gather_bytes(MPI_COMM_WORLD, text_of(world_rank() + 1));
  EXPECT_EQ(all.back(), text_of(world_size()));
  unsetenv("PRISMFFT_MESSAGE_BYTES");
}

}  // namespace
}  // namespace prismfft::ranks_test
