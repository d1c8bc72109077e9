// A cap on one rank's memory gives every rank the same exception, where MPI or OpenMP would have
// ended the job.
#include <bit>
#include <optional>

#include "parallel/runtime/messages.hpp"
#include "prismfft/distributed.hpp"
#include "tests/fft/plans/memory_cap.hpp"
#include "tests/parallel/ranks/checks.hpp"

namespace prismfft::ranks_test {
namespace {

using plan_test::kMebibyte;

class OneRankCapped : public testing::Test {
 protected:
  void SetUp() override {
    if (!plan_test::kCanCapMemory) GTEST_SKIP() << "memory cannot be capped here";
    if (world_size() != 3) GTEST_SKIP() << "one run of this is enough";
  }

  void cap_rank(int rank, std::size_t room) {
    if (world_rank() == rank) cap_.emplace(room);
  }

  /// Collective: a size whose data alone is past the cap.
  std::size_t points_past_cap() const {
    return std::bit_ceil(
        std::ranges::max(parallel::gather_counts(MPI_COMM_WORLD, cap_ ? cap_->bytes() : 0)));
  }

  static void make_plan(Mode mode, const Shape& shape, int threads = 1) {
    const ParallelPlan<double> plan(MPI_COMM_WORLD, shape, DataType::complex128,
                                    {.threads = threads}, {mode});
  }

 private:
  std::optional<plan_test::MemoryCap> cap_;
};

TEST_F(OneRankCapped, ASizePastTheCapIsRefusedInEveryMode) {
  cap_rank(0, 64 * kMebibyte);
  const std::size_t points = points_past_cap() / 4;
  for (const Mode mode : all_of<Mode>()) {
    for (const Shape& shape :
         {Shape{{points}}, Shape{{64}, points / 64}, Shape{{1024, points / 1024}}}) {
      expect_refusal<std::length_error>(std::to_string(points) + " points needs about",
                                        [&] { make_plan(mode, shape); });
    }
  }
}

TEST_F(OneRankCapped, AnAllocationThatFailsNamesTheRankAndTheSize) {
  const plan_test::Ballast held(1024 * kMebibyte);
  cap_rank(1, 8 * kMebibyte);
  expect_refusal<std::length_error>("rank 1: out of memory for a transform of 8388608 points", [] {
    const DistributedPlan<double> plan(MPI_COMM_WORLD, world_rank() == 1 ? (1 << 23) - 2 : 1);
  });
}

TEST_F(OneRankCapped, AWindowThatItCannotMapIsRefused) {
  if (!on_one_node()) GTEST_SKIP() << "shared mode needs one node";
  const plan_test::Ballast held(1024 * kMebibyte);
  cap_rank(1, 8 * kMebibyte);
  expect_refusal<std::length_error>("rank 1: out of memory for a transform of 1048576 points", [] {
    make_plan(Mode::shared, {{64}, 1 << 14});
  });
}

TEST_F(OneRankCapped, ThreadsThatCannotStartAreRefused) {
  cap_rank(1, 32 * kMebibyte);
  expect_refusal<std::length_error>("rank 1: the plan asks for 100 threads",
                                    [] { make_plan(Mode::scatter, {{4096}}, 100); });
  expect_right_plan<double>(MPI_COMM_WORLD, {{4096}}, false, {}, {Mode::scatter});
}

}  // namespace
}  // namespace prismfft::ranks_test
