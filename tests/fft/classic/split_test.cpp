#include "fft/split/split.hpp"

#include <hwy/targets.h>

#include <cstring>

#include "tests/fft/classic/trial.hpp"

namespace prismfft::classic_test {
namespace {

/// Does what an executor would, with each part in buffers of its own, computed by `worker`.
template <typename T>
void run_apart(const detail::Split<T>& root, const detail::Split<T>& worker, Direction direction,
               const T* in, T* out, detail::Team* team) {
  const auto scratch = [&](const detail::Split<T>& split) {
    return Poisoned(split.scratch_bytes(team == nullptr ? 1 : team->workers()));
  };
  const auto reals = [](const Poisoned& memory) { return memory.data<T>(); };
  const auto parts = root.parts(direction);
  const Poisoned packed(parts.back().input.end() * sizeof(T));
  const Poisoned results(parts.back().result.end() * sizeof(T));
  root.pack(direction, in, reals(packed), scratch(root).data(), team);
  double cost = 0;
  for (std::size_t i = parts.size(); i-- > 0;) {
    const detail::SplitPart& part = parts[i];
    ASSERT_EQ(part.result.offset, i == 0 ? 0 : parts[i - 1].result.end());
    ASSERT_EQ(part.input.offset, i == 0 || root.shares_input() ? 0 : parts[i - 1].input.end());
    const Poisoned input(part.input.count * sizeof(T));
    const Poisoned result(part.result.count * sizeof(T));
    std::memcpy(input.data(), reals(packed) + part.input.offset, input.size());
    worker.compute(direction, i, reals(input), reals(result), scratch(worker).data(), team);
    std::memcpy(reals(results) + part.result.offset, result.data(), result.size());
    cost += part.cost;
  }
  EXPECT_NEAR(cost, 1, 1e-9);
  root.combine(direction, reals(results), out, scratch(root).data(), team);
}

template <typename T>
void expect_splits_right(std::size_t size, std::size_t wanted, Form form,
                         detail::Team* team = nullptr) {
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    if (!accepts(algorithm, size) || (algorithm == Algorithm::dft && size > 1100)) continue;
    for (const Domain domain : {Domain::complex, Domain::real}) {
      const auto split =
          detail::make_split<T>(size, domain, {.algorithm = algorithm, .form = form}, wanted);
      if (size >= 4096) {
        EXPECT_GE(split->parts(Direction::inverse).size(), wanted) << name_of(algorithm);
      }
      Trial<T>::of(size, domain)
          .expect_within(
              stated_error<T>(algorithm, size),
              [&](Direction direction, const T* in, T* out) {
                run_apart(*split, *split, direction, in, out, team);
              },
              std::string(name_of(algorithm)) + " in " + std::to_string(wanted) + " parts");
    }
  }
}

TEST(Splits, SmallSizesInAnyNumberOfParts) {
  for (std::size_t size = 1; size <= 66; ++size) {
    for (const std::size_t wanted : {1, 2, 3, 7, 100}) {
      expect_splits_right<double>(size, wanted,
                                  size % 2 == wanted % 2 ? Form::vector : Form::scalar);
    }
  }
}

TEST(Splits, LargerSizes) {
  for (const std::size_t size : {98, 256, 1000, 1009, 2048, 4096}) {
    for (const std::size_t wanted : {2, 5, 8}) {
      expect_splits_right<float>(size, wanted, Form::vector);
      expect_splits_right<double>(size, wanted, wanted == 5 ? Form::scalar : Form::vector);
    }
  }
}

TEST(Splits, RanksAndThreadsCombine) {
  BackwardTeam team(3);
  for (const std::size_t size : {45, 1009, 16384}) {
    expect_splits_right<float>(size, 3, Form::vector, &team);
  }
}

std::vector<std::size_t> part_points(Algorithm algorithm, Domain domain, std::size_t wanted) {
  const auto split = detail::make_split<double>(
      1024, domain, {.algorithm = algorithm, .form = Form::scalar}, wanted);
  std::vector<std::size_t> points;
  for (const detail::SplitPart& part : split->parts(Direction::forward)) {
    points.push_back(part.result.count / (domain == Domain::real ? 1 : 2));
  }
  return points;
}

TEST(Splits, EachAlgorithmSplitsInItsOwnWay) {
  using Points = std::vector<std::size_t>;
  EXPECT_EQ(part_points(Algorithm::radix2_dif, Domain::complex, 2), (Points{512, 512}));
  EXPECT_EQ(part_points(Algorithm::radix4_dit, Domain::complex, 2), (Points{256, 256, 256, 256}));
  EXPECT_EQ(part_points(Algorithm::split_radix, Domain::complex, 2), (Points{512, 256, 256}));
  EXPECT_EQ(part_points(Algorithm::split_radix, Domain::real, 4),
            (Points{256, 128, 128, 256, 256}));
  EXPECT_EQ(part_points(Algorithm::fht, Domain::real, 2), (Points{512, 256, 256}));
  // A cosine and a sine transform, each with a spare slot for every 16 points.
  EXPECT_EQ(part_points(Algorithm::qft, Domain::real, 2), (Points{544, 544}));
  EXPECT_EQ(part_points(Algorithm::dft, Domain::complex, 3), (Points{341, 341, 342}));
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    EXPECT_EQ(
        detail::make_split<float>(64, Domain::real, {.algorithm = algorithm}, 2)->shares_input(),
        algorithm == Algorithm::dft || algorithm == Algorithm::ditf);
  }
}

TEST(Splits, AWorkerWithNarrowerVectorsServesAWiderRoot) {
  const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    for (const std::int64_t target : targets) {
      const PlanOptions options = {.algorithm = algorithm};
      hwy::SetSupportedTargetsForTest(target);
      const std::size_t bytes = detail::widest_vector_bytes();
      const auto worker = detail::make_split<double>(1024, Domain::complex, options, 3, bytes);
      hwy::SetSupportedTargetsForTest(0);
      const auto root = detail::make_split<double>(1024, Domain::complex, options, 3, bytes);
      Trial<double>::of(1024, Domain::complex)
          .expect_within(
              stated_error<double>(algorithm, 1024),
              [&](Direction direction, const double* in, double* out) {
                run_apart(*root, *worker, direction, in, out, nullptr);
              },
              std::string(name_of(algorithm)) + " on " + hwy::TargetName(target));
    }
  }
}

}  // namespace
}  // namespace prismfft::classic_test
