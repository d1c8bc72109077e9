// What Transform promises beside its results: its errors, its recipes and its memory.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <limits>
#include <stdexcept>

#include "prismfft/fft.hpp"
#include "tests/fft/problems/trial.hpp"

namespace prismfft::problem_test {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;

auto is_refused_naming(const std::string& words) {
  return testing::ThrowsMessage<std::invalid_argument>(HasSubstr(words));
}

void expect_refusal(const Problem& problem, const std::string& words,
                    const PlanOptions& options = {}) {
  EXPECT_THAT([&] { return Transform<double>(problem, options); }, is_refused_naming(words));
}

TEST(Transform, GivesTheValuesInSciPysManual) {
  const std::vector<double> signal{4, 3, 5, 10};
  std::vector<double> found(4);
  Transform<double>({.shape = {4}, .type = DataType::float64, .kind = Kind::dct1})
      .forward(signal.data(), found.data());
  EXPECT_THAT(found, Pointwise(DoubleNear(1e-13), {30.0, -8.0, 6.0, -2.0}));
}

TEST(Transform, NamesWhatIsWrongWithAProblem) {
  constexpr std::ptrdiff_t kHuge = std::numeric_limits<std::ptrdiff_t>::min();
  expect_refusal({}, "1 to 64 dimensions, not 0");
  expect_refusal({.shape = {4, 0}}, "at least 1 point");
  expect_refusal({.shape = {4, 5}, .axes = {1, -1}}, "the axes [1, -1] repeat axis 1");
  expect_refusal({.shape = {4, 5}, .axes = {2}}, "has no axis 2");
  expect_refusal({.shape = {4, 5}, .axes = {-3}}, "has no axis -3");
  expect_refusal({.shape = {4, 5}, .kinds = {Kind::dct2}}, "need 2 kinds, not 1");
  expect_refusal({.shape = {4, 1}, .kind = Kind::dct1}, "at least 2 points, and axis 1 has 1");
  expect_refusal({.shape = {4}, .kind = static_cast<Kind>(15)}, "15 is not a valid kind");
  expect_refusal({.shape = {4}, .type = DataType::float32}, "needs a Transform<float>");
  expect_refusal({.shape = {4, 5}, .signal_strides = {1}}, "signal strides [1]");
  expect_refusal({.shape = {4, 5}, .spectrum_strides = {4, 1}},
                 "[4, 1] on the shape [4, 5] overlap");
  expect_refusal({.shape = {4}, .spectrum_strides = {0}}, "overlap");
  expect_refusal({.shape = {4, 3}, .spectrum_strides = {40, 60}}, "overlap");
  expect_refusal({.shape = {4}, .signal_strides = {kHuge}},
                 std::to_string(kHuge) + "] on the shape [4] overflow");
  expect_refusal({.shape = {64, 12}}, "qft cannot transform 12 points", {Algorithm::qft});
  expect_refusal({.shape = {64}, .kind = Kind::dct1}, "Fourier transform of 126", {Algorithm::qft});
  EXPECT_THROW(Transform<double>({.shape = {1 << 20, 1 << 20, 2}}), std::length_error);
}

TEST(Transform, TakesDimensionsThatInterleaveWithoutMeeting) {
  expect_right({.shape = {2, 3}, .spectrum_strides = {3, 2}});
}

TEST(Transform, ReadsFramesThatOverlapButDoesNotWriteThem) {
  const Transform<double> frames(
      {.shape = {3, 4}, .axes = {1}, .type = DataType::float64, .signal_strides = {2, 1}});
  std::vector<double> sound{1, 2, 3, 4, 5, 6, 7, 8};
  std::vector<std::complex<double>> bins(9);
  frames.forward(sound.data(), bins.data());
  EXPECT_EQ(bins[0].real(), 10);
  EXPECT_EQ(bins[6].real(), 26);
  EXPECT_THAT([&] { frames.inverse(bins.data(), sound.data()); }, is_refused_naming("[2, 1]"));
}

TEST(Transform, RefusesWrongPointers) {
  const Transform<double> transform({.shape = {8}});
  std::vector<std::complex<double>> points(16);
  const std::vector<double> reals(16);
  EXPECT_THAT([&] { transform.forward(reals.data(), points.data()); },
              is_refused_naming("a complex signal"));
  EXPECT_THAT([&] { transform.forward(points.data(), points.data() + 7); },
              is_refused_naming("overlap"));
  EXPECT_THAT(
      [&] { transform.inverse(points.data(), static_cast<std::complex<double>*>(nullptr)); },
      is_refused_naming("null"));
}

TEST(Transform, KeepsANotANumberToItsOwnLine) {
  for (const Kind kind : all_of<Kind>()) {
    const Transform<float> transform(
        {.shape = {15, 16}, .axes = {0}, .type = DataType::complex64, .kind = kind});
    std::vector<std::complex<float>> points(240, 1);
    points[5] = std::numeric_limits<float>::quiet_NaN();
    transform.forward(points.data(), points.data());
    for (std::size_t i = 0; i < points.size(); ++i) {
      EXPECT_TRUE(i % 16 == 5 || std::isfinite(std::abs(points[i]))) << name_of(kind) << ' ' << i;
    }
  }
}

TEST(Transform, NeedsLittleScratchForSeveralDimensions) {
  for (const DataType type : {DataType::float64, DataType::complex128}) {
    EXPECT_LT(Transform<double>({.shape = {128, 128, 128}, .type = type}).scratch_bytes(),
              1U << 20);
  }
}

TEST(Transform, WorksInAChildOfAProcessThatHasRunThreads) {
  const Transform<float> transform({.shape = {1 << 18}, .type = DataType::complex64},
                                   {.threads = 2});
  const std::vector<std::complex<float>> ones(1 << 18, 1);
  std::vector<std::complex<float>> bins(ones.size());
  transform.forward(ones.data(), bins.data());
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    bins[0] = 0;
    transform.forward(ones.data(), bins.data());
    _exit(bins[0].real() == 1 << 18 ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

TEST(Recipes, TellWhatRuns) {
  const PlanOptions volume = Plan<double>(Shape{{64, 64, 68}}).options();
  EXPECT_EQ(volume.algorithm, Algorithm::mixed_radix);
  EXPECT_THAT(Transform<double>({.shape = {68}}).options().recipe, HasSubstr("17"));
  EXPECT_THAT(Transform<double>({.shape = {65537}}).options().recipe, HasSubstr("v1 rader 65536("));
  EXPECT_EQ(Transform<double>({.shape = {64}}, {.threads = 2}).options().threads, 1);
}

TEST(Recipes, RunAsTheyAreWritten) {
  for (const char* recipe :
       {"v1 cooley-tukey 4(rows(radix4-dit), rows(rader 16(qft)))",
        "v1 bluestein 144(mixed-radix 4x3x1x4x3)", "v1 dft", "v1 mixed-radix 4x1x17"}) {
    expect_right({.shape = {68}}, {.recipe = recipe});
    EXPECT_EQ(Transform<double>({.shape = {68}}, {.recipe = recipe}).options().recipe, recipe);
  }
  EXPECT_EQ(Transform<double>({.shape = {68}}, {.recipe = " V1 Mixed-Radix\t4 X 1x17\r\n"})
                .options()
                .recipe,
            "v1 mixed-radix 4x1x17");
}

TEST(Recipes, IncludeRadixSchedules) {
  const Problem batch{.shape = {3, 512}, .axes = {1}, .type = DataType::float64};
  EXPECT_EQ(Transform<double>(batch, {.recipe = "4x4x1x8x2"}).options().recipe,
            "v1 rows(halves(mixed-radix 4x4x1x8x2))");
  EXPECT_EQ(Transform<double>(batch, {.recipe = "4x4x1x8x2"}).options(),
            Transform<double>(batch, {.radices = {4, 4, 1, 8, 2}}).options());
}

TEST(Recipes, AreRefusedWithTheirFault) {
  const Problem line{.shape = {68}};
  expect_refusal(line, "at character 1 it needs 'v1'", {.recipe = "v2 dft"});
  expect_refusal(line, "at character 12 it needs ',' or ')'", {.recipe = "v1 rows(dft"});
  expect_refusal(line, "'fastest', which is no solver", {.recipe = "v1 fastest"});
  expect_refusal(line, "'qft' does not fit a line of 68 complex points", {.recipe = "v1 qft"});
  expect_refusal(line, "'rader 67' does not fit", {.recipe = "v1 rader 67(dft)"});
  expect_refusal(line, "needs 2 inside its brackets, not 1",
                 {.recipe = "v1 cooley-tukey 4(rows(dft))"});
  expect_refusal(line, "'4 1 16' cannot transform 68", {.recipe = "4x1x16"});
  std::string deep = "v1 ";
  for (int i = 0; i < 9000; ++i) deep += "rows(";
  expect_refusal(line, "at most 256 steps", {.recipe = deep});
}

TEST(NextFastSize, IsNearAndHasOnlySmallFactors) {
  for (const DataType type : all_of<DataType>()) {
    for (const std::size_t size : {1, 1024, 1 << 20}) EXPECT_EQ(next_fast_size(size, type), size);
    for (const std::size_t size : {1009, 4099, 104'096, 1'000'003}) {
      std::size_t fast = next_fast_size(size, type);
      EXPECT_THAT(fast, testing::AllOf(testing::Gt(size), testing::Lt(size + size / 3)));
      for (const std::size_t prime : {2, 3, 5, 7}) {
        while (fast % prime == 0) fast /= prime;
      }
      EXPECT_EQ(fast, 1U) << size;
    }
  }
  EXPECT_THAT([] { return next_fast_size(0); }, is_refused_naming("not 0"));
}

}  // namespace
}  // namespace prismfft::problem_test
