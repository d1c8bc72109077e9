// Plans in many threads at once. The answers are checked in every build; under ThreadSanitizer a
// race fails the run even where it leaves them right.
#include <gtest/gtest.h>
#include <omp.h>

#include <algorithm>
#include <functional>
#include <latch>
#include <limits>
#include <memory>
#include <thread>
#include <utility>

#include "fft/plan/aligned.hpp"
#include "fft/plan/kernel.hpp"
#include "tests/fft/plans/truth.hpp"

namespace prismfft::concurrent_test {
namespace {

constexpr int kCallers = 4;

/// Holds a plan by value, so that copying it copies the plan. A call checks both directions.
using HeldPlan = std::function<void()>;
using PlanMaker = std::function<HeldPlan()>;

template <typename Value>
double distance_between(const std::vector<Value>& found, const std::vector<Value>& wanted) {
  double error = 0;
  double norm = 0;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    error += std::norm(found[i] - wanted[i]);
    norm += std::norm(wanted[i]);
  }
  return std::sqrt(error / norm);
}

template <typename T, bool kReal>
PlanMaker maker_of(const Shape& shape, const PlanOptions& options) {
  using Point = std::conditional_t<kReal, T, std::complex<T>>;
  struct Truth {
    std::vector<Point> signal;
    std::vector<std::complex<T>> spectrum;
  };
  const auto truth = std::make_shared<Truth>();
  std::size_t points = shape.batch;
  for (const std::size_t size : shape.dimensions) points *= size;
  if constexpr (kReal) {
    truth->signal = plan_test::random_reals<T>(points);
  } else {
    truth->signal = plan_test::random_points<T>(points);
  }
  const plan_test::Exact whole = plan_test::exact_spectrum(truth->signal, shape);
  const std::size_t last = shape.dimensions.back();
  for (std::size_t i = 0; i < points; ++i) {
    if (!kReal || i % last <= last / 2) truth->spectrum.emplace_back(whole[i]);
  }

  return [=]() -> HeldPlan {
    const std::conditional_t<kReal, RealPlan<T>, Plan<T>> plan(shape, options);
    return [plan, truth] {
      std::vector<std::complex<T>> spectrum(truth->spectrum.size());
      std::vector<Point> signal(plan.size());
      plan.forward(truth->signal, spectrum);
      plan.inverse(truth->spectrum, signal);
      const Algorithm algorithm = plan.options().algorithm;
      const bool loose = algorithm == Algorithm::qft || algorithm == Algorithm::dft;
      EXPECT_LE(std::max(distance_between(spectrum, truth->spectrum),
                         distance_between(signal, truth->signal)),
                (loose ? 50 : 8) * std::numeric_limits<T>::epsilon())
          << name_of(algorithm) << (kReal ? " real " : " complex ") << plan.size();
    };
  };
}

/// Made without touching a plan, so that the library's first use is a concurrent one too.
const std::vector<PlanMaker>& every_kind_of_plan() {
  static const std::vector<PlanMaker> all = [] {
    std::vector<PlanMaker> makers;
    const auto add = [&](const Shape& shape, Algorithm algorithm) {
      makers.push_back(maker_of<float, false>(shape, {algorithm, 3}));
      makers.push_back(maker_of<double, true>(shape, {algorithm, 2}));
      makers.push_back(maker_of<float, true>(shape, {algorithm, 1}));
      makers.push_back(maker_of<double, false>(shape, {algorithm, 2, Form::scalar}));
    };
    for (const Algorithm algorithm : all_of<Algorithm>()) {
      add({{algorithm == Algorithm::dft ? 100U : 1024U}}, algorithm);
      add({{16}, 5}, algorithm);
      add({{4, 16, 4}}, algorithm);
    }
    // One butterfly, overlapping tiles, a convolution, fewer rows than threads, columns in lanes
    // and copied into rows, and a size past the cache.
    for (const Shape& shape : {Shape{{61}}, Shape{{1155}}, Shape{{202}}, Shape{{360}, 2},
                               Shape{{30, 35}}, Shape{{67, 6}}, Shape{{39'375}}}) {
      add(shape, Algorithm::automatic);
    }
    return makers;
  }();
  return all;
}

std::vector<HeldPlan> make_every_plan() {
  std::vector<HeldPlan> plans;
  for (const PlanMaker& make : every_kind_of_plan()) plans.push_back(make());
  return plans;
}

void on_threads_at_once(int count, const std::function<void(int)>& work) {
  std::latch start(count);
  std::vector<std::thread> threads;
  threads.reserve(count);
  for (int caller = 0; caller < count; ++caller) {
    threads.emplace_back([&, caller] {
      start.arrive_and_wait();
      work(caller);
    });
  }
  for (std::thread& thread : threads) thread.join();
}

TEST(Concurrent, ThreadsMakeUseAndDestroyPlansOfTheirOwn) {
  const std::vector<PlanMaker>& makers = every_kind_of_plan();
  on_threads_at_once(kCallers, [&](int /*caller*/) {
    EXPECT_EQ(from_name<Mode>("shared"), Mode::shared);
    for (const PlanMaker& make : makers) make()();
  });
}

TEST(Concurrent, ThreadsUseAndCopyTheSamePlans) {
  const std::vector<HeldPlan> plans = make_every_plan();
  on_threads_at_once(kCallers, [&](int caller) {
    for (const HeldPlan& plan : plans) caller % 2 == 0 ? plan() : HeldPlan(plan)();
  });
}

TEST(Concurrent, WhicheverThreadIsLastDestroysAPlan) {
  std::vector<std::vector<HeldPlan>> copies(2, make_every_plan());
  on_threads_at_once(2, [&](int caller) {
    for (HeldPlan& plan : copies[caller]) std::exchange(plan, nullptr)();
  });
}

TEST(Concurrent, PlansAreMadeAndSharedInsideAnOpenMpRegion) {
  const std::vector<PlanMaker>& makers = every_kind_of_plan();
  const std::vector<HeldPlan> plans = make_every_plan();
  // With one level a plan gets none of the threads that it asks for, and with two it gets all.
  const int levels_before = omp_get_max_active_levels();
  for (const int levels : {1, 2}) {
    omp_set_max_active_levels(levels);
#pragma omp parallel num_threads(3)
    for (std::size_t i = 0; i < plans.size(); ++i) {
      omp_get_thread_num() == 0 ? makers[i]()() : plans[i]();
    }
  }
  omp_set_max_active_levels(levels_before);
}

// A small plan takes one thread whatever it is given, so its kernel is run on a team directly.
TEST(Concurrent, ATeamAgreesWithOneThread) {
  detail::ThreadTeam team(3);
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    for (const Shape& shape :
         {Shape{{1024}}, Shape{{16}, 37}, Shape{{4, 16, 4}}, Shape{{1155}}, Shape{{202}},
          Shape{{1009}}, Shape{{360}, 2}, Shape{{30, 35}}, Shape{{67, 6}}}) {
      const auto takes = [&](std::size_t size) { return accepts(algorithm, size); };
      if (!std::ranges::all_of(shape.dimensions, takes)) continue;
      for (const detail::Domain domain : {detail::Domain::complex, detail::Domain::real}) {
        const auto kernel = detail::make_kernel<float>(shape, domain, {algorithm, 3});
        const auto in = plan_test::random_reals<float>(2 * detail::bins_of(shape, domain));
        detail::AlignedVector<std::byte> scratch(
            std::max(kernel->scratch_bytes(1), kernel->scratch_bytes(3)));
        for (const auto direction : {detail::Direction::forward, detail::Direction::inverse}) {
          std::vector<float> alone(in.size());
          std::vector<float> shared(in.size());
          kernel->run(direction, in.data(), alone.data(), scratch.data(), nullptr);
          kernel->run(direction, in.data(), shared.data(), scratch.data(), &team);
          // The QFT's shared passes round otherwise than its whole subtrees.
          EXPECT_LE(plan_test::relative_error(shared, alone),
                    algorithm == Algorithm::qft ? 2e-6 : 0)
              << name_of(algorithm) << ' ' << shape.dimensions[0];
        }
      }
    }
  }
}

// A misuse, which suite.cmake expects the sanitizer to report. At this size only vector stores
// touch the output.
TEST(Concurrent, DISABLED_TwoThreadsWriteOneOutput) {
  const Plan<float> plan(4096);
  const auto signal = plan_test::random_points<float>(plan.size());
  std::vector<std::complex<float>> shared_output(plan.size());
  std::latch both_have_written(2);
  on_threads_at_once(2, [&](int /*caller*/) {
    plan.forward(signal, shared_output);
    both_have_written.arrive_and_wait();
  });
}

}  // namespace
}  // namespace prismfft::concurrent_test
