// The selector beyond forward lines, and the plans that it hands back.
#include <gmock/gmock.h>

#include "prismfft/selector.hpp"
#include "prismfft/transform.hpp"
#include "tests/harness/results/unit/made_up_results.hpp"

namespace prismfft::harness {
namespace {

class ProblemSelection : public ResultFolder {
 protected:
  Choice choose(const Query& query) const { return Selector::load(folder).choose(query); }

  static Result timed(const std::string& algorithm, const Problem& problem, double seconds) {
    Result result = made_up(algorithm, 1, seconds);
    result.what.problem = canonical(problem);
    return result;
  }
};

TEST_F(ProblemSelection, WithNoResultsTheChoiceIsTheDefaultPlanItself) {
  for (const Problem& problem : std::vector<Problem>{
           {{1009}},
           {{4 * 1019}},
           {.shape = {6, 68, 5, 4}, .axes = {-3, 0}, .type = DataType::float64},
           {.shape = {9, 8}, .type = DataType::float64, .kinds = {Kind::dct1, Kind::fourier}},
           {.shape = {4, 8}, .signal_strides = {-1, 4}}}) {
    const Choice choice = choose({.problem = problem});
    EXPECT_EQ(choice.basis, Basis::by_default);
    const PlanOptions usual = Transform<double>(problem).options();
    EXPECT_EQ(choice.options.algorithm, usual.algorithm);
    EXPECT_EQ(Transform<double>(choice.problem, choice.options).options(), usual);
  }
  EXPECT_THAT(
      [&] {
        choose({.problem = {{8, 8}, {2}}});
      },
      testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("2")));
}

TEST_F(ProblemSelection, EachProblemAndDirectionHasItsOwnWinner) {
  const Problem cube{{16, 16, 16}};
  const Problem columns{{16, 16, 16}, {0}};
  const Problem cosines{.shape = {16, 16, 16}, .kind = Kind::dct2};
  std::vector<Result> results{timed("automatic", cube, 2),    timed("fht", cube, 1),
                              timed("automatic", columns, 2), timed("qft", columns, 1),
                              timed("automatic", cosines, 5), timed("automatic", {{4096}}, 7),
                              timed("automatic", cube, 3),    timed("ditf", cube, 1)};
  results[6].what.inverse = results[7].what.inverse = true;
  store(results);
  EXPECT_EQ(choose({.problem = cube}).options.algorithm, Algorithm::fht);
  EXPECT_EQ(choose({.problem = cube, .inverse = true}).options.algorithm, Algorithm::ditf);
  EXPECT_EQ(choose({.problem = {{16, 16, 16}, {-3}}}).options.algorithm, Algorithm::qft);
  EXPECT_EQ(choose({.problem = cosines}).seconds, 5);
  EXPECT_EQ(choose({.size = 4096}).seconds, 7);
  EXPECT_EQ(choose({.problem = columns, .inverse = true}).basis, Basis::predicted);
}

TEST_F(ProblemSelection, AnUnseenShapeIsPredictedFromTheNearestOfItsLike) {
  const Problem small{{8, 8, 8}};
  const Problem large{{64, 64, 64}};
  store({timed("automatic", small, 1e-6), on_threads(timed("automatic", small, 5e-6), 2),
         timed("automatic", large, 1e-3), on_threads(timed("automatic", large, 5e-4), 2),
         timed("fht", large, 6e-4)});
  const Choice wide = choose({.threads = 2, .problem = {{64, 64, 128}}});
  EXPECT_EQ(wide.basis, Basis::predicted);
  EXPECT_EQ(wide.options.threads, 2);
  EXPECT_NEAR(wide.seconds.value_or(0), 5e-4 * 2 * 20 / 19, 1e-6);
  EXPECT_EQ(choose({.threads = 2, .problem = {{8, 8, 16}}}).options.threads, 1);
  EXPECT_EQ(choose({.problem = {{32, 64, 128}}}).basis, Basis::predicted);
  EXPECT_EQ(choose({.problem = {{64, 64, 60}}}).options.algorithm, Algorithm::mixed_radix);
  EXPECT_EQ(choose({.problem = {{512, 512}}}).basis, Basis::by_default);
}

TEST_F(ProblemSelection, HandsBackTheRecipeThatWasTimedWhileItStillFits) {
  const Problem line{{4096}};
  Result other = timed("automatic", line, 1);
  other.recipe = Transform<double>(line, {Algorithm::split_radix}).options().recipe;
  store({other});
  EXPECT_EQ(choose({.problem = line}).options.recipe, other.recipe);
  other.recipe = "v9 forgotten";
  store({other});
  EXPECT_EQ(choose({.problem = line}).options.recipe, Transform<double>(line).options().recipe);
}

TEST_F(ProblemSelection, AChoiceBySizeHasARecipeOnlyWhereItsNameWouldGiveAnotherPlan) {
  EXPECT_EQ(choose({.size = 4096}).options, PlanOptions{Algorithm::mixed_radix});
  for (const std::size_t size : {1009, 1019, 4 * 1019, 6 * 2039}) {
    EXPECT_EQ(Transform<double>({{size}}, choose({.size = size}).options).options(),
              Transform<double>({{size}}).options());
  }
}

TEST_F(ProblemSelection, ThreadsThatThePlanLeftIdleAreNotPicked) {
  Result idle = on_threads(made_up("automatic", 64, 0.5), 2);
  idle.threads_used = 1;
  store({made_up("automatic", 64, 1), idle});
  EXPECT_EQ(choose({.size = 64, .threads = 2}).options.threads, 1);
}

TEST_F(ProblemSelection, TuningMeasuresAnyProblem) {
  Selector selector = Selector::load(folder);
  for (const Query& query :
       std::vector<Query>{{.problem = {{6, 3, 8}, {2, 0}, DataType::float64}, .inverse = true},
                          {.problem = {{8, 8}, {}, DataType::complex128, Kind::dst2}}}) {
    const Choice tuned = selector.tune(query, std::chrono::minutes(5));
    EXPECT_EQ(tuned.basis, Basis::measured);
    EXPECT_EQ(Transform<double>(tuned.problem, tuned.options).options().recipe,
              tuned.options.recipe);
  }
  for (const harness::Run& run : load().runs) {
    for (const Result& result : run.results) EXPECT_EQ(result.status, Status::ok);
  }
}

}  // namespace
}  // namespace prismfft::harness
