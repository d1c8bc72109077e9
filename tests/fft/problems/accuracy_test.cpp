// Problems of every kind and layout agree with the long double reference, on every instruction set.
#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "tests/fft/problems/reference.hpp"
#include "tests/fft/problems/trial.hpp"

namespace prismfft::problem_test {
namespace {

class RandomProblems {
 public:
  explicit RandomProblems(unsigned seed) : engine_(seed) {}

  std::size_t below(std::size_t count) { return engine_() % count; }
  template <typename Value>
  Value one_of(const std::vector<Value>& values) {
    return values[below(values.size())];
  }

  Problem dense(std::size_t most_points) {
    Problem problem{.type = one_of(all_of<DataType>()), .norm = one_of(all_of<Norm>())};
    const std::size_t rank = 1 + below(5);
    for (std::size_t room = most_points; problem.shape.size() < rank;
         room /= problem.shape.back()) {
      const auto limit = one_of<std::size_t>({4, 9, 20, 40, 140, 700});
      problem.shape.push_back(1 + below(std::min(limit, room)));
    }
    shuffle(problem.shape);
    problem.axes = order(rank);
    problem.axes.resize(1 + below(rank));
    const bool mixed = below(3) == 0;
    Kind kind = random_kind();
    for (const int axis : problem.axes) {
      if (mixed) kind = random_kind();
      problem.kinds.push_back(kind == Kind::dct1 && problem.shape[axis] == 1 ? Kind::dst1 : kind);
    }
    return problem;
  }

  /// The dimensions in any order, with gaps, and some backwards.
  std::vector<std::ptrdiff_t> strides(const std::vector<std::size_t>& shape,
                                      std::optional<int> first = {}) {
    std::vector<int> inner_first = order(shape.size());
    if (first) std::swap(inner_first.front(), *std::ranges::find(inner_first, *first));
    std::vector<std::ptrdiff_t> found(shape.size());
    std::size_t next = !first && below(4) == 0 ? 2 + below(2) : 1;
    for (const int axis : inner_first) {
      found[axis] = static_cast<std::ptrdiff_t>(next) * (axis != first && below(5) == 0 ? -1 : 1);
      next = next * shape[axis] + (below(3) == 0 ? below(4) : 0);
    }
    return found;
  }

  /// Both arrays have their lines in the same places.
  void lay_out_in_place(Problem& problem) {
    const std::optional<int> halved = halved_axis(problem);
    problem.signal_strides = problem.spectrum_strides = strides(spectrum_shape(problem), halved);
    for (int axis = 0; halved && axis < std::ssize(problem.shape); ++axis) {
      if (axis != halved) problem.signal_strides[axis] *= 2;
    }
  }

 private:
  Kind random_kind() { return below(5) < 2 ? Kind::fourier : one_of(all_of<Kind>()); }
  template <typename Value>
  void shuffle(std::vector<Value>& values) {
    for (std::size_t i = 1; i < values.size(); ++i) std::swap(values[i], values[below(i + 1)]);
  }
  std::vector<int> order(std::size_t count) {
    std::vector<int> axes(count);
    std::iota(axes.begin(), axes.end(), 0);
    shuffle(axes);
    return axes;
  }

  std::mt19937 engine_;
};

void try_random_problems(unsigned seed, int count, std::size_t most_points,
                         const PlanOptions& options) {
  RandomProblems random(seed);
  for (int i = 0; i < count && !testing::Test::HasFailure(); ++i) {
    Problem problem = random.dense(most_points);
    const std::size_t layout = random.below(5);
    if (layout == 1) random.lay_out_in_place(problem);
    if (layout == 2 || layout == 3) problem.signal_strides = random.strides(problem.shape);
    if (layout == 2 || layout == 4)
      problem.spectrum_strides = random.strides(spectrum_shape(problem));
    expect_right(problem, options,
                 layout == 1 || random.below(4) == 0 ? Placing::in_place : Placing::apart);
  }
}

TEST(Problems, RandomOnesAgreeOnEveryInstructionSet) {
  unsigned seed = 0;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    try_random_problems(++seed, 1200, 4000, {});
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Problems, RandomOnesAgreeWithThreads) {
  try_random_problems(10, 200, 200'000, {.threads = 3});
}

TEST(Problems, RandomOnesAgreeByTheAlgorithmsThatTakeAnySize) {
  try_random_problems(11, 300, 3000, {Algorithm::mixed_radix});
  try_random_problems(12, 150, 600, {Algorithm::bluestein});
  try_random_problems(13, 150, 100, {Algorithm::dft});
}

TEST(Problems, EveryShortLineAgreesAloneAndInABatch) {
  for (std::size_t size = 2; size <= 140; ++size) {
    for (const Kind kind : all_of<Kind>()) {
      const DataType type = size / 2 % 2 == 0 ? DataType::float64 : DataType::float32;
      expect_right({.shape = {size}, .type = type, .kind = kind, .norm = Norm::ortho});
      expect_right({.shape = {size, 9}, .axes = {0}, .type = type, .kind = kind});
    }
    for (const DataType type : all_of<DataType>()) expect_right({.shape = {size}, .type = type});
  }
}

TEST(Problems, ShortRowsAndBlocksAgree) {
  for (const DataType type : all_of<DataType>()) {
    for (const Norm norm : {Norm::backward, Norm::ortho}) {
      for (const std::size_t size : {4, 6, 8, 10, 12, 16, 20, 24, 32, 64}) {
        expect_right({.shape = {43, size}, .axes = {1}, .type = type, .norm = norm});
        expect_right({.shape = {19, size}, .type = type, .norm = norm});
      }
      for (const Kind kind : all_of<Kind>()) {
        // The blocks of a picture of 16 x 24, where they lie.
        expect_right({.shape = {2, 8, 3, 8},
                      .axes = {1, 3},
                      .type = type,
                      .norm = norm,
                      .kinds = {kind, Kind::dct2}},
                     {}, Placing::in_place);
      }
    }
  }
}

TEST(Problems, LongLinesAgreeWhateverTheirFactors) {
  for (const std::size_t size :
       {391, 1009, 1088, 2784, 3375, 4099, 6561, 61 << 8, 65537, 104'096}) {
    for (const DataType type : all_of<DataType>()) expect_right({.shape = {size}, .type = type});
    for (const Kind kind : {Kind::dct1, Kind::dst2, Kind::dct4, Kind::hartley}) {
      if (size < 20'000) expect_right({.shape = {size}, .type = DataType::float64, .kind = kind});
    }
  }
}

TEST(Problems, AClassicAlgorithmServesEveryKindAndAxis) {
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    for (const Kind kind : all_of<Kind>()) {
      const std::size_t size = kind == Kind::dct1 ? 33 : kind == Kind::dst1 ? 31 : 64;
      const Problem problem{.shape = {size, 3, 16},
                            .axes = {2, 0},
                            .type = DataType::float64,
                            .norm = Norm::ortho,
                            .kinds = {Kind::fourier, kind}};
      expect_right(problem, {algorithm});
      EXPECT_EQ(Transform<double>(problem, {algorithm}).options().algorithm, algorithm);
    }
  }
}

}  // namespace
}  // namespace prismfft::problem_test
