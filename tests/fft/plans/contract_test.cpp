// What a plan promises besides the right answer.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>
#include <thread>

#include "fft/plan/inspect.hpp"
#include "tests/fft/plans/truth.hpp"

namespace {
std::atomic<std::size_t> allocations{0};
}  // namespace

// A sanitizer brings its own.
#ifndef PRISMFFT_SANITIZE
void* operator new(std::size_t bytes) {
  ++allocations;
  if (void* memory = std::malloc(bytes == 0 ? 1 : bytes)) return memory;
  throw std::bad_alloc();
}
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  ++allocations;
  void* memory = nullptr;
  if (posix_memalign(&memory, static_cast<std::size_t>(alignment), bytes) == 0) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept {
  std::free(memory);
}
#endif

namespace prismfft::plan_test {
namespace {

using Points = std::vector<std::complex<double>>;
using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Contract, InputIsUnchangedBitForBit) {
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    for (const Shape& shape : {Shape{{256}}, Shape{{255}}, Shape{{16, 16}}}) {
      if (!accepts(algorithm, shape.dimensions[0])) continue;
      const RealPlan<double> plan(shape, {.algorithm = algorithm});
      const Points original = random_points<double>(plan.bins());
      Points bins = original;
      std::vector<double> signal(plan.size());
      plan.inverse(bins, signal);
      EXPECT_EQ(bins, original) << name_of(algorithm);
    }
  }
}

TEST(Contract, RealInverseIgnoresTheImaginaryPartsOfTheEndBins) {
  for (const std::size_t size : {2, 15, 64, 1000}) {
    const RealPlan<double> plan(size);
    const auto signal = random_reals<double>(size);
    Points bins(plan.bins());
    plan.forward(signal, bins);
    bins.front().imag(7);
    if (size % 2 == 0) bins.back().imag(-3);
    std::vector<double> back(size);
    plan.inverse(bins, back);
    EXPECT_LE(relative_error(back, signal), 2e-15) << size;
  }
}

TEST(Contract, RealTransformsRunInPlace) {
  for (const std::size_t size : {8, 97, 1024}) {
    const RealPlan<double> plan(size);
    const auto signal = random_reals<double>(size);
    Points wanted(plan.bins());
    plan.forward(signal, wanted);
    Points bins(plan.bins());
    const std::span reals(reinterpret_cast<double*>(bins.data()), size);
    std::ranges::copy(signal, reals.begin());
    plan.forward(reals, bins);
    EXPECT_EQ(bins, wanted);
    plan.inverse(bins, reals);
    EXPECT_LE(relative_error(std::vector(reals.begin(), reals.end()), signal), 2e-15);
  }
}

TEST(Contract, AnyAlignmentGivesTheSameBitsAndStaysInBounds) {
  for (const std::size_t size : {64, 1000, 1009, 4096}) {
    const Plan<float> plan(size);
    const auto signal = random_points<float>(size);
    std::vector<std::complex<float>> wanted(size);
    plan.forward(signal, wanted);
    for (std::size_t offset = 1; offset <= 16; ++offset) {
      std::vector<float> storage(2 * size + 32, 42.0F);
      const std::span points(reinterpret_cast<std::complex<float>*>(&storage[offset]), size);
      std::ranges::copy(signal, points.begin());
      plan.forward(points, points);
      EXPECT_TRUE(std::ranges::equal(points, wanted)) << size << " at " << offset;
      EXPECT_EQ(storage[offset - 1], 42.0F);
      EXPECT_EQ(storage[offset + 2 * size], 42.0F);
    }
  }
}

TEST(Contract, ThreadsGiveTheSameBitsForOneSchedule) {
  for (const std::size_t size : {1000, 97, 65536, 100000}) {
    const Points signal = random_points<double>(size);
    Points wanted(size);
    Points found(size);
    const Plan<double> alone(size);
    alone.forward(signal, wanted);
    for (const int threads : {2, 3, 7}) {
      PlanOptions options = alone.options();
      options.threads = threads;
      Plan<double>(size, options).forward(signal, found);
      EXPECT_EQ(found, wanted) << size << " on " << threads;
    }
  }
}

TEST(Contract, PlansAreMadeUsedAndSharedInsideParallelRegions) {
  const Plan<double> shared(1009, {.threads = 2});
  const Points signal = random_points<double>(1009);
  const Exact truth = exact_spectrum(signal, {{1009}});
  std::atomic<int> right{0};
  const auto use = [&](const Plan<double>& plan) {
    Points result(signal.size());
    plan.forward(signal, result);
    if (relative_error(result, truth) < 1.5e-15) ++right;
  };
#pragma omp parallel for num_threads(4)
  for (int i = 0; i < 16; ++i) {
    use(shared);
    use(Plan<double>(1009));
  }
  std::thread other([&] { use(shared); });
  use(shared);
  other.join();
  EXPECT_EQ(right, 34);
}

TEST(Contract, APlanThatWasMovedFromStillWorks) {
  std::vector<Plan<double>> plans(1, Plan<double>(8));
  const Plan<double> taken = std::move(plans[0]);
  Points points(8, 1);
  plans[0].forward(points, points);
  EXPECT_EQ(points[0].real(), taken.size());
}

TEST(Contract, APlanWorksInTheLastDestructorsOfAThread) {
  const Plan<double> plan(1009);
  const Points signal = random_points<double>(1009);
  Points first(1009);
  Points last(1009);
  std::thread([&] {
    // Made before the thread's scratch, and so destroyed after it.
    thread_local const std::shared_ptr<void> at_exit(nullptr,
                                                     [&](void*) { plan.forward(signal, last); });
    plan.forward(signal, first);
  }).join();
  EXPECT_EQ(last, first);
}

TEST(Contract, NothingIsAllocatedAfterTheFirstCall) {
  if (allocations == 0) GTEST_SKIP() << "allocations are not counted in this build";
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    for (const int threads : {1, 2}) {
      const Plan<double> plan(1024, {.algorithm = algorithm, .threads = threads});
      const RealPlan<double> real(1024, {.algorithm = algorithm, .threads = threads});
      Points points = random_points<double>(1024);
      auto signal = random_reals<double>(1024);
      const auto bins = std::span(points).first(513);
      plan.forward(points, points);
      real.forward(signal, bins);
      const std::size_t before = allocations;
      plan.forward(points, points);
      plan.inverse(points, points);
      real.forward(signal, bins);
      real.inverse(bins, signal);
      EXPECT_EQ(allocations, before) << name_of(algorithm);
    }
  }
}

template <typename AnyPlan>
void expect_small_footprint(std::size_t point_bytes) {
  for (std::size_t size = 1 << 10; size <= 1 << 22; size *= 2) {
    const AnyPlan plan(size);
    EXPECT_LE(plan.plan_bytes() + plan.scratch_bytes(), size * point_bytes * 5 / 2) << size;
  }
}

TEST(Contract, APlanWithItsScratchHoldsAtMostTwoAndAHalfTimesTheData) {
  expect_small_footprint<Plan<float>>(8);
  expect_small_footprint<Plan<double>>(16);
  expect_small_footprint<RealPlan<float>>(4);
  expect_small_footprint<RealPlan<double>>(8);
}

TEST(Contract, AwkwardSizesTakeNLogNOperations) {
  for (const std::size_t size : {100003, 450001}) {
    const auto count =
        detail::count_operations(Algorithm::automatic, size, detail::Domain::complex);
    const auto points = static_cast<double>(size);
    EXPECT_LT(static_cast<double>(count.multiplications + count.additions),
              40 * points * std::log2(points));
  }
}

TEST(Contract, OptionsTellWhatReallyRuns) {
  EXPECT_EQ(Plan<float>(1000).options().algorithm, Algorithm::mixed_radix);
  EXPECT_EQ(Plan<float>(100'003).options().algorithm, Algorithm::bluestein);
  EXPECT_EQ(Plan<float>(Shape{{64, 64, 68}}).options().algorithm, Algorithm::mixed_radix);
  EXPECT_EQ(Plan<float>(Shape{{64, 360}}).options().recipe, "");
  EXPECT_EQ(Plan<float>(3).options().form, Form::scalar);
  EXPECT_EQ(Plan<float>(1024, {.form = Form::scalar}).options().form, Form::scalar);
  for (const Shape& shape : {Shape{{1}}, Shape{{17}}, Shape{{360}}, Shape{{67, 12}},
                             Shape{{12, 67}}, Shape{{8, 4099}}}) {
    const PlanOptions options = Plan<float>(shape).options();
    EXPECT_EQ(Plan<float>(shape, options).options(), options);
  }
}

TEST(BadInput, NamesTheValueAndTheWayOut) {
  using Refused = std::invalid_argument;
  Points eight(8);
  Points nine(9);
  const Plan<double> plan(8);
  EXPECT_THAT([&] { plan.forward(nine, eight); },
              ThrowsMessage<Refused>(AllOf(HasSubstr("input has 9"), HasSubstr("needs 8"))));
  EXPECT_THAT([&] { plan.inverse(eight, nine); },
              ThrowsMessage<Refused>(HasSubstr("output has 9")));
  EXPECT_THAT([&] { plan.forward(std::span(nine).first(8), std::span(nine).last(8)); },
              ThrowsMessage<Refused>(HasSubstr("overlap")));
  EXPECT_THAT([] { return Plan<float>(0); }, ThrowsMessage<Refused>(HasSubstr("at least 1 point")));
  EXPECT_THAT([] { return Plan<float>(8, {.threads = 0}); },
              ThrowsMessage<Refused>(HasSubstr("threads, not 0")));
  EXPECT_THAT([] { return Plan<float>(67, {.algorithm = Algorithm::fht}); },
              ThrowsMessage<Refused>(HasSubstr("it takes powers of two")));
  EXPECT_THAT(
      [] {
        return Plan<float>(64, {.radices = {8, 1, 4}});
      },
      ThrowsMessage<Refused>(HasSubstr("'8 1 4'")));
  EXPECT_THAT(
      [] {
        return Plan<float>(Shape{{2, 2, 2, 2}});
      },
      ThrowsMessage<Refused>(HasSubstr("1 to 3 dimensions")));
  EXPECT_THAT([] { return from_name<Algorithm>("quick"); },
              ThrowsMessage<Refused>(AllOf(HasSubstr("'quick'"), HasSubstr("mixed-radix"))));
}

TEST(BadInput, ASizePastMemoryIsRefused) {
  EXPECT_THAT([] { return Plan<double>(std::size_t{1} << 40); },
              ThrowsMessage<std::length_error>(HasSubstr("GiB")));
  EXPECT_THAT([] { return Plan<double>(static_cast<std::size_t>(-1)); },
              ThrowsMessage<std::length_error>(HasSubstr("2^40")));
}

}  // namespace
}  // namespace prismfft::plan_test
