#include "harness/measure/checker.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "harness/measure/reference.hpp"

namespace prismfft::harness {
namespace {

/// Each array as a Fourier transform and as one other kind, real and complex, in both directions.
std::vector<Signal> signals_to_check(const std::vector<Problem>& arrays) {
  std::vector<Signal> signals;
  int turn = 0;
  for (Problem problem : arrays) {
    for (const DataType type : {DataType::complex128, DataType::float64}) {
      for (const bool inverse : {false, true}) {
        for (const Kind kind : {Kind::fourier, static_cast<Kind>(1 + turn++ % 9)}) {
          if (kind == Kind::dct1 && std::ranges::min(problem.shape) == 1) continue;
          problem.type = type;
          problem.kind = kind;
          signals.emplace_back(Trial{.what = {.problem = problem, .inverse = inverse}});
        }
      }
    }
  }
  return signals;
}

/// What input j gives to output k of a forward transform, as SciPy's manual has it.
Wide defined_term(Kind kind, long double n, long double j, long double k) {
  const auto half_turns = [](long double above, long double below) {
    return std::numbers::pi_v<long double> * std::fmod(above, 2 * below) / below;
  };
  const long double sign = std::fmod(k, 2) == 0 ? 1 : -1;
  switch (kind) {
    case Kind::dct1:
      return j == 0 ? 1 : j == n - 1 ? sign : 2 * std::cos(half_turns(k * j, n - 1));
    case Kind::dct2:
      return 2 * std::cos(half_turns(k * (2 * j + 1), 2 * n));
    case Kind::dct3:
      return j == 0 ? 1 : 2 * std::cos(half_turns((2 * k + 1) * j, 2 * n));
    case Kind::dct4:
      return 2 * std::cos(half_turns((2 * k + 1) * (2 * j + 1), 4 * n));
    case Kind::dst1:
      return 2 * std::sin(half_turns((k + 1) * (j + 1), n + 1));
    case Kind::dst2:
      return 2 * std::sin(half_turns((k + 1) * (2 * j + 1), 2 * n));
    case Kind::dst3:
      return j == n - 1 ? sign : 2 * std::sin(half_turns((2 * k + 1) * (j + 1), 2 * n));
    case Kind::dst4:
      return 2 * std::sin(half_turns((2 * k + 1) * (2 * j + 1), 4 * n));
    case Kind::hartley:
      return std::cos(half_turns(2 * k * j, n)) + std::sin(half_turns(2 * k * j, n));
    default:
      return std::polar(1.0L, -half_turns(2 * k * j, n));
  }
}

/// One bin of the points' spectrum.
Wide defined_bin(const Signal& signal, const std::vector<Wide>& points, std::size_t bin) {
  Wide sum;
  for (std::size_t point = 0; point < points.size(); ++point) {
    Wide term = points[point];
    for (int axis = 0; axis < std::ssize(signal.points().extents); ++axis) {
      const std::size_t n = signal.points().extents[axis];
      const std::size_t j = point / signal.points().stride(axis) % n;
      const std::size_t k = bin / signal.bins().stride(axis) % signal.bins().extents[axis];
      const bool transformed = std::ranges::count(signal.axes(), axis) > 0;
      term *= transformed ? defined_term(signal.kind(), n, j, k) : Wide(j == k ? 1 : 0);
    }
    sum += term;
  }
  return sum;
}

/// A right answer in double, held in two pieces that part in the middle of a row.
struct HeldAnswer {
  explicit HeldAnswer(const Signal& checked) : signal(checked) {
    for (const Wide& value : reference_transform(signal)) {
      numbers.push_back(static_cast<double>(value.real()));
      if (!signal.output().real) numbers.push_back(static_cast<double>(value.imag()));
    }
  }

  double error(std::size_t exact_points, std::size_t missing = 0) {
    const std::size_t count = signal.output().count();
    const std::size_t cut = count / 3 + 1;
    const std::size_t inputs = signal.input().count();
    return Checker(exact_points)
        .error_of(MPI_COMM_NULL, signal, {{nullptr, 0, 5}, {nullptr, 5, inputs - 5}},
                  {{numbers.data(), 0, cut},
                   {&numbers[cut * numbers.size() / count], cut, count - cut - missing}});
  }

  Signal signal;
  std::vector<double> numbers;
};

const std::vector<Problem> kCheckedShapes{{{4096}},
                                          {{2501}},
                                          {{30, 50}},
                                          {{3, 7, 8, 9}, {1, 2, 3}},
                                          {{20, 64}, {1}},
                                          {{1100, 3}, {0}},
                                          {{6, 5, 7, 8}, {2, 0}}};

TEST(Reference, AgreesWithTheDefinition) {
  const std::vector<Problem> arrays{{{1}},    {{2}},         {{2, 3}, {1}},         {{32}},
                                    {{45}},   {{3, 2, 5}},   {{2, 4, 6}, {1, 2}},   {{6, 1}},
                                    {{2310}}, {{5, 4}, {0}}, {{4, 3, 2, 5}, {3, 0}}};
  for (const Signal& signal : signals_to_check(arrays)) {
    std::vector<Wide> bins = reference_transform(signal);
    ASSERT_EQ(bins.size(), signal.output().count());
    std::vector<Wide> points(signal.input().count());
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = signal.at(i);
    // An inverse is right if its forward transform gives the input back.
    if (signal.inverse()) std::swap(points, bins);
    for (std::size_t i = 0; i < bins.size(); i += 1 + bins.size() / 50 * 7) {
      EXPECT_LT(std::abs(bins[i] - defined_bin(signal, points, i)),
                3e-18L * std::sqrt(signal.round_trip_gain()))
          << name_of(signal.kind()) << " " << points.size() << " " << i;
    }
  }
}

TEST(Checker, ARoundedAnswerHasOnlyRoundingError) {
  for (const Signal& signal : signals_to_check(kCheckedShapes)) {
    HeldAnswer answer(signal);
    EXPECT_NEAR(answer.error(Checker::kExactPoints), 4.7e-17, 1e-17);
    EXPECT_NEAR(answer.error(0), 5e-17, 3e-17);
  }
}

TEST(Checker, OneWrongOrMissingValueAnywhereIsSeen) {
  std::mt19937 random(7);
  for (const Signal& signal : signals_to_check(kCheckedShapes)) {
    for (const std::size_t exact_points : {Checker::kExactPoints, std::size_t{0}}) {
      HeldAnswer answer(signal);
      EXPECT_TRUE(std::isnan(answer.error(exact_points, 1)));
      double& value = answer.numbers[random() % (answer.numbers.size() / 2) * 2];
      value *= 1 + 1e-6;
      EXPECT_GT(answer.error(exact_points), 1e-12);
      value = NAN;
      EXPECT_TRUE(std::isnan(answer.error(exact_points)));
    }
  }
}

TEST(Checker, ProbesEstimateTheErrorThatAFullComparisonFinds) {
  std::mt19937 random(3);
  std::normal_distribution noise(0.0, 1e-9);
  for (const Signal& signal : signals_to_check(kCheckedShapes)) {
    HeldAnswer answer(signal);
    for (double& number : answer.numbers) number *= 1 + noise(random);
    const double exact = answer.error(Checker::kExactPoints);
    EXPECT_NEAR(exact, 1e-9, 2e-10);
    EXPECT_NEAR(answer.error(0) / exact, 1, 0.5);
  }
}

}  // namespace
}  // namespace prismfft::harness
