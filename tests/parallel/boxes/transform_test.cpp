// DistributedTransform against the sequential Transform, over seeded random problems and tilings.
#include "prismfft/transform.hpp"

#include <gtest/gtest.h>

#include <complex>
#include <string>

#include "tests/parallel/boxes/random_boxes.hpp"

namespace prismfft::box_tests {
namespace {

Problem random_problem(Random& random, bool single) {
  Problem problem{.shape = Sizes(1 + below(random, 4))};
  for (std::size_t& length : problem.shape) {
    length = 1 + below(random, problem.shape.size() == 4 ? 6 : 13);
  }
  std::vector<int> axes(problem.shape.size());
  std::iota(axes.begin(), axes.end(), 0);
  std::ranges::shuffle(axes, random);
  if (below(random, 2) == 0) axes.resize(1 + below(random, axes.size()));
  const bool mixed = below(random, 2) == 0;
  for (const int axis : axes) {
    Kind kind = mixed && below(random, 3) != 0 ? all_of<Kind>()[below(random, 10)] : Kind::fourier;
    if (kind == Kind::dct1 && problem.shape[axis] == 1) kind = Kind::dct2;
    problem.kinds.push_back(kind);
    problem.axes.push_back(axis - (below(random, 4) == 0 ? std::ssize(problem.shape) : 0));
  }
  const bool real = below(random, 2) == 0;
  problem.type = single ? (real ? DataType::float32 : DataType::complex64)
                        : (real ? DataType::float64 : DataType::complex128);
  problem.norm = all_of<Norm>()[below(random, 4)];
  return problem;
}

template <typename T>
void check_direction(DistributedTransform<T>& transform, bool inverse, const BoxView& from,
                     const BoxView& to, const std::vector<T>& input, const std::vector<T>& truth) {
  double largest = 0;
  for (const T value : truth) largest = std::max<double>(largest, std::abs(value));
  const double tolerance = largest * (std::is_same_v<T, float> ? 1e-5 : 1e-13);
  for (const bool in_place : {false, true}) {
    SCOPED_TRACE(std::string(inverse ? "inverse" : "forward") + (in_place ? " in place" : ""));
    GhostedArray<T> in(from, to);
    GhostedArray<T> separate = in;
    in.fill(from, input);
    GhostedArray<T>& out = in_place ? in : separate;
    const GhostedArray<T> in_before = in;
    const GhostedArray<T> out_before = out;
    inverse ? transform.inverse(in.origin(), out.origin())
            : transform.forward(in.origin(), out.origin());
    EXPECT_EQ(out.errors(to, truth, tolerance), 0U);
    EXPECT_EQ(out.changes_outside(to, out_before), 0U);
    EXPECT_TRUE(in_place || in.scalars == in_before.scalars);
  }
}

template <typename T>
void check_problem(MPI_Comm comm, const Problem& problem, const Boxes& boxes, Random& random,
                   const PlanOptions& options = {}) {
  const bool real = problem.type == DataType::float32 || problem.type == DataType::float64;
  const Transform<T> sequential(problem);
  const bool real_bins = real && std::ranges::count(sequential.problem().kinds, Kind::fourier) == 0;
  DistributedTransform<T> transform(comm, problem, boxes, options);
  const BoxView points{transform.signal_box(), problem.shape, real ? 1 : 2};
  const BoxView bins{transform.spectrum_box(), spectrum_shape(problem), real_bins ? 1 : 2};
  EXPECT_EQ(points.box, boxes.signal.value_or(points.box));
  EXPECT_EQ(bins.box, boxes.spectrum.value_or(bins.box));

  std::vector<T> signal(product(points.shape) * points.parts);
  std::vector<T> spectrum(product(bins.shape) * bins.parts);
  for (const BoxView* view : {&points, &bins}) {
    std::vector<int> holders(product(view->shape) * view->parts);
    view->for_each([&](std::ptrdiff_t, std::size_t place) { ++holders[place]; });
    if (comm != MPI_COMM_NULL) {
      MPI_Allreduce(MPI_IN_PLACE, holders.data(), static_cast<int>(holders.size()), MPI_INT,
                    MPI_SUM, comm);
    }
    EXPECT_EQ(std::ranges::count(holders, 1), std::ssize(holders));
  }
  for (T& value : signal) value = std::uniform_real_distribution<T>(-1, 1)(random);
  sequential.forward(signal.data(), spectrum.data());
  check_direction(transform, false, points, bins, signal, spectrum);
  sequential.inverse(spectrum.data(), signal.data());
  check_direction(transform, true, bins, points, spectrum, signal);
}

/// Sizes that factor, that need a convolution, and that are below the number of ranks.
Problem random_line(Random& random, bool single) {
  const Sizes sizes{2, 3, 7, 64, 202, 225, 251, 360, 1024};
  Problem problem = random_problem(random, single);
  problem.shape = Sizes(below(random, 3), 1);
  problem.shape.push_back(sizes[below(random, sizes.size())]);
  problem.axes.clear();
  problem.kinds.clear();
  if (below(random, 3) == 0) {
    std::ranges::reverse(problem.shape);
    problem.axes = {0};
  }
  return problem;
}

void check_seed(MPI_Comm comm, std::size_t seed,
                Problem (*make_problem)(Random&, bool) = random_problem) {
  const int rank = parallel::rank_in(comm);
  const int ranks = parallel::size_of(comm);
  SCOPED_TRACE("seed " + std::to_string(seed) + " on " + std::to_string(ranks) + " ranks");
  Random random(seed);
  Random own(seed * 100 + rank);
  const bool single = seed % 3 == 0;
  const Problem problem = make_problem(random, single);
  const auto side = [&](const Sizes& shape) -> std::optional<Box> {
    if (below(random, 4) == 0) return std::nullopt;
    return with_random_strides(own, random_tiling(random, shape, ranks)[rank]);
  };
  const Boxes boxes{side(problem.shape), side(spectrum_shape(problem))};
  single ? check_problem<float>(comm, problem, boxes, random)
         : check_problem<double>(comm, problem, boxes, random);
}

TEST(BoxTransform, MatchesTheSequentialOneOnRandomTilings) {
  constexpr std::size_t kSeeds = 20;
  for (int ranks = 1; ranks <= parallel::size_of(MPI_COMM_WORLD); ++ranks) {
    on_ranks(ranks, [&](MPI_Comm comm, int) {
      for (std::size_t i = 0; i < kSeeds; ++i) check_seed(comm, ranks * kSeeds + i);
    });
  }
}

TEST(BoxTransform, MatchesTheSequentialOneOnRandomLines) {
  constexpr std::size_t kSeeds = 30;
  for (const int ranks : {2, 3, 5}) {
    on_ranks(ranks, [&](MPI_Comm comm, int) {
      for (std::size_t i = 0; i < kSeeds; ++i) check_seed(comm, ranks * kSeeds + i, random_line);
    });
  }
}

TEST(BoxTransform, RunsALongLineWithThreads) {
  on_ranks(2, [](MPI_Comm comm, int) {
    Random random(2);
    const Problem problem{.shape = {60000}, .type = DataType::float64, .norm = Norm::ortho};
    check_problem<double>(comm, problem, {}, random, {.threads = 2});
  });
}

TEST(BoxTransform, NoRankHoldsAWholeLine) {
  constexpr std::size_t kSize = 1 << 21;
  on_ranks(4, [](MPI_Comm comm, int rank) {
    const Problem problem{.shape = {kSize}};
    const Box mine = default_box(comm, problem);
    EXPECT_EQ(mine, (Box{{rank * kSize / 4}, {kSize / 4}, {1}}));
    const DistributedTransform<double> transform(comm, problem, {.signal = mine});
    EXPECT_EQ(transform.spectrum_box(), mine);
    EXPECT_LT(transform.scratch_bytes(), kSize * sizeof(std::complex<double>) / 2);
  });
}

TEST(BoxTransform, SharesFollowTheSpeeds) {
  on_ranks(4, [](MPI_Comm comm, int rank) {
    const std::size_t eighths = Sizes{3, 1, 0, 4}[rank];
    for (const Problem& problem : {Problem{{16, 24, 8}}, Problem{{40, 32}}, Problem{{800}}}) {
      const Box mine = default_box(comm, problem, 0.1 * static_cast<double>(eighths));
      const DistributedTransform<double> transform(comm, problem, {.signal = mine});
      EXPECT_EQ(8 * product(mine.shape), eighths * product(problem.shape));
      EXPECT_EQ(product(transform.spectrum_box().shape), product(mine.shape));
      Random random(3);
      check_problem<double>(comm, problem, {mine, mine}, random);
    }
  });
}

TEST(BoxTransform, EveryRankNamesTheAlgorithm) {
  on_ranks(3, [](MPI_Comm comm, int rank) {
    const auto algorithm = [&](const Problem& problem, Algorithm asked = Algorithm::automatic) {
      const Box mine = default_box(comm, problem, rank);
      return DistributedTransform<double>(comm, problem, {mine}, {.algorithm = asked}).algorithm();
    };
    EXPECT_EQ(algorithm({{16, 12}}), Algorithm::mixed_radix);
    EXPECT_EQ(algorithm({{2039, 2}, {0}}), Transform<double>({{2039, 1}, {0}}).options().algorithm);
    EXPECT_EQ(algorithm({{2039}}), Algorithm::bluestein);
    EXPECT_EQ(algorithm({{16, 8}}, Algorithm::split_radix), Algorithm::split_radix);
  });
}

TEST(BoxTransform, RunsUnevenSlabsOfEveryNorm) {
  on_ranks(4, [](MPI_Comm comm, int rank) {
    const Sizes cuts{0, 5, 5, 6, 9};
    const auto slab = [&](const Sizes& shape) {
      Box box{Sizes(shape.size()), shape, {1}};
      box.start[0] = cuts[rank];
      box.shape[0] = cuts[rank + 1] - cuts[rank];
      for (std::size_t i = shape.size(); --i > 0;) {
        box.strides.insert(box.strides.begin(),
                           box.strides[0] * static_cast<std::ptrdiff_t>(shape[i]));
      }
      return box;
    };
    Random random(4);
    for (const Sizes& shape : {Sizes{9, 14}, Sizes{9, 1}, Sizes{9, 4, 7}, Sizes{9, 3, 1}}) {
      for (const DataType type : {DataType::float64, DataType::complex128}) {
        for (const Norm norm : all_of<Norm>()) {
          const Problem problem{.shape = shape, .type = type, .norm = norm};
          check_problem<double>(comm, problem, {slab(shape), slab(spectrum_shape(problem))},
                                random);
        }
      }
    }
    const Box mine = slab({9, 4, 7});
    check_problem<double>(comm, {{9, 4, 7}}, {mine, mine}, random, {.threads = rank == 0 ? 2 : 1});
  });
}

TEST(BoxTransform, NeedsOnlyPanelsForSlabsInNaturalOrder) {
  on_ranks(2, [](MPI_Comm comm, int) {
    const Problem problem{.shape = {128, 128, 128}};
    const Box mine = default_box(comm, problem);
    EXPECT_LT(DistributedTransform<double>(comm, problem, {mine, mine}).scratch_bytes(),
              product(mine.shape) * sizeof(std::complex<double>) / 4);
  });
}

TEST(BoxTransform, RunsWithoutMpi) {
  for (std::size_t seed = 0; seed < 10; ++seed) check_seed(MPI_COMM_NULL, seed);
}

TEST(BoxTransform, RunsLongMessagesWithThreads) {
  on_ranks(3, [](MPI_Comm comm, int) {
    Random random(1);
    const Problem problem{.shape = {37, 48, 50}, .type = DataType::float64};
    check_problem<double>(comm, problem, {.signal = default_box(comm, problem)}, random,
                          {.threads = 2});
  });
}

TEST(BoxTransform, NeedsOneArrayOfScratchForSlabs) {
  on_ranks(4, [](MPI_Comm comm, int) {
    const Problem problem{.shape = {128, 128, 64}};
    const Box mine = default_box(comm, problem);
    const std::size_t bytes = product(mine.shape) * sizeof(std::complex<double>);
    for (const Boxes& boxes : {Boxes{mine, mine}, Boxes{.signal = mine}}) {
      EXPECT_LT(DistributedTransform<double>(comm, problem, boxes).scratch_bytes(), bytes * 5 / 4);
    }
  });
}

}  // namespace
}  // namespace prismfft::box_tests
