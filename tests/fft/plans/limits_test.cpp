// Under a cap on memory a plan throws, names what it could not do, and works again afterwards.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <bit>
#include <stdexcept>
#include <string>
#include <thread>

#include "fft/plan/estimate.hpp"
#include "prismfft/fft.hpp"
#include "tests/fft/plans/memory_cap.hpp"

namespace prismfft::plan_test {
namespace {

auto throws_length_error_naming(const std::string& words) {
  return testing::ThrowsMessage<std::length_error>(testing::HasSubstr(words));
}

class UnderACap : public testing::Test {
  void SetUp() override {
    if (!kCanCapMemory || !MemoryCap(1024 * kMebibyte).holds()) {
      GTEST_SKIP() << "memory cannot be capped here";
    }
  }
};

TEST_F(UnderACap, ASizePastItIsRefusedByEveryAlgorithm) {
  const MemoryCap cap(64 * kMebibyte);
  const std::size_t size = std::size_t{1} << (std::bit_width(cap.bytes()) + 1) / 2 * 2;
  const std::string refusal = std::to_string(size) + " points needs about";
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    EXPECT_THAT([&] { return RealPlan<float>(size, {algorithm}); },
                throws_length_error_naming(refusal));
  }
}

TEST_F(UnderACap, TablesThatFindNoRoomAreNamed) {
  const Ballast held(1024 * kMebibyte);
  const MemoryCap cap(8 * kMebibyte);
  EXPECT_THAT([] { return Plan<double>(1 << 23, {Algorithm::dft}); },
              throws_length_error_naming("out of memory for a transform of 8388608 points"));
}

TEST_F(UnderACap, ScratchThatFindsNoRoomIsNamed) {
  constexpr std::size_t kSize = 1 << 22;
  const Plan<double> plan(kSize);
  std::vector<std::complex<double>> points(kSize, 1);
  // A new thread has no scratch from earlier tests.
  std::thread([&] {
    {
      const MemoryCap cap(8 * kMebibyte);
      EXPECT_THAT([&] { plan.forward(points, points); },
                  throws_length_error_naming("out of memory for a transform of 4194304 points"));
    }
    plan.forward(points, points);
  }).join();
  EXPECT_EQ(points[0].real(), kSize);
}

TEST_F(UnderACap, ThreadsThatCannotStartAreRefused) {
  const Plan<float> planned_before(1 << 16, {.threads = 100});
  std::vector<std::complex<float>> points(planned_before.size(), 1);
  const MemoryCap cap(32 * kMebibyte);
  EXPECT_THAT([] { return Plan<float>(1 << 14, {.threads = 4096}); },
              throws_length_error_naming("asks for 4096 threads"));
  EXPECT_THAT([&] { planned_before.forward(points, points); },
              throws_length_error_naming("asks for 100 threads"));
  EXPECT_EQ(points[0].real(), 1);
}

template <typename AnyPlan>
void expect_close_estimate(std::size_t size, detail::Domain domain, const PlanOptions& options) {
  const AnyPlan plan(size, options);
  const auto held = static_cast<double>(plan.plan_bytes() + plan.scratch_bytes());
  const double estimate = detail::least_plan_bytes<float>({{size}}, domain, options);
  EXPECT_LE(estimate, held) << name_of(options.algorithm) << ' ' << size;
  if (options.form == Form::scalar) return;
  EXPECT_GE(estimate, held / 3) << name_of(options.algorithm) << ' ' << size;
}

TEST(Limits, TheEstimateRefusesNoSizeThatWouldFit) {
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    for (const std::size_t size : {1 << 16, 1 << 18, 78'125, 100'003}) {
      if (!accepts(algorithm, size)) continue;
      for (const Form form : all_of<Form>()) {
        expect_close_estimate<Plan<float>>(size, detail::Domain::complex, {algorithm, 1, form});
        expect_close_estimate<RealPlan<float>>(size, detail::Domain::real, {algorithm, 1, form});
      }
    }
  }
}

TEST(Limits, ThreadsEndAt4096) {
  EXPECT_THAT([] { return Plan<float>(8, {.threads = 4097}); },
              testing::ThrowsMessage<std::invalid_argument>(
                  testing::HasSubstr("1 to 4096 threads, not 4097")));
}

}  // namespace
}  // namespace prismfft::plan_test
