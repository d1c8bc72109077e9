// Bad input on one rank gives every rank the same error.
#include <gtest/gtest.h>

#include <complex>
#include <stdexcept>
#include <string>

#include "parallel/runtime/messages.hpp"
#include "tests/parallel/boxes/random_boxes.hpp"

namespace prismfft::box_tests {
namespace {

template <typename Error = std::invalid_argument>
void expect_shared_error(const std::string& part, const std::function<void(MPI_Comm, int)>& body) {
  on_ranks(3, [&](MPI_Comm comm, int rank) {
    std::string message = "nothing was thrown";
    try {
      body(comm, rank);
    } catch (const Error& error) {
      message = error.what();
    }
    EXPECT_NE(message.find(part), std::string::npos) << message;
    EXPECT_EQ(message, parallel::broadcast_bytes(comm, message));
  });
}

Box two_rows(std::size_t rank) { return {{2 * rank, 0}, {2, 5}}; }

void expect_refused_box(const Box& of_rank_2, const std::string& part) {
  expect_shared_error(part, [&](MPI_Comm comm, int rank) {
    const DistributedTransform<double> transform(comm, {{6, 5}},
                                                 {rank == 2 ? of_rank_2 : two_rows(rank)});
  });
}

TEST(BoxFaults, NameTheRanksAndThePlace) {
  expect_refused_box({{3, 1}, {3, 4}}, "signal boxes of ranks 1 and 2 overlap at [3, 1]");
  expect_refused_box({{4, 0}, {2, 3}}, "no rank holds [4, 3] of the array of [6, 5]");
  expect_refused_box({{4, 0}, {3, 5}}, "box of rank 2 starts at [4, 0] with the shape [3, 5]");
  expect_refused_box({{~std::size_t{0}, 0}, {2, 5}}, "leaves the array of [6, 5] on axis 0");
  expect_refused_box({{4}, {2}}, "the array has 2 dimensions");
  expect_refused_box({{4, 0}, {2, 5}, {4, 1}}, "rank 2 has the strides [4, 1]");
  expect_refused_box({{4, 0}, {2, 5}, {std::ptrdiff_t{1} << 62, 1}}, "span more than");
  expect_shared_error("spectrum box of rank 0", [](MPI_Comm comm, int rank) {
    const DistributedTransform<double> transform(comm, {.shape = {6, 5}, .type = DataType::float64},
                                                 {two_rows(rank), two_rows(rank)});
  });
}

TEST(BoxFaults, RanksMustAgree) {
  expect_shared_error("rank 1 has '6x4 complex128", [](MPI_Comm comm, int rank) {
    const DistributedTransform<double> transform(comm, {{6, rank == 1 ? 4U : 5U}});
  });
  expect_shared_error("rank 1 has 'left out'", [](MPI_Comm comm, int rank) {
    const DistributedTransform<double> transform(comm, {{6, 5}},
                                                 rank == 1 ? Boxes{} : Boxes{two_rows(rank)});
  });
  expect_shared_error("rank 2 has 'inverse'", [](MPI_Comm comm, int rank) {
    DistributedTransform<double> transform(comm, {{6, 5}}, {two_rows(rank), two_rows(rank)});
    std::vector<std::complex<double>> data(10);
    rank == 2 ? transform.inverse(data.data(), data.data())
              : transform.forward(data.data(), data.data());
  });
}

TEST(BoxFaults, RefuseWhatCannotBeRun) {
  const auto expect_refused = [](const Problem& problem, const PlanOptions& options,
                                 const std::string& part) {
    expect_shared_error(part, [&](MPI_Comm comm, int) {
      const DistributedTransform<float> transform(comm, problem, {}, options);
    });
  };
  const Problem good{.shape = {6, 5}, .type = DataType::float32};
  Problem strided = good;
  strided.signal_strides = {5, 1};
  expect_refused({{6, 5}}, {}, "needs a DistributedTransform<double>");
  expect_refused({{6, 5}, {2}}, {}, "has no axis 2");
  expect_refused(strided, {}, "give them in each Box");
  expect_refused(good, {.radices = {5}}, "leave them out");
  expect_refused(good, {.algorithm = Algorithm::radix2_dit}, "radix2-dit");
  expect_refused({.shape = {30}, .type = DataType::complex64}, {.algorithm = Algorithm::radix2_dit},
                 "radix2-dit");
}

TEST(BoxFaults, RanksOfALineMustAgreeOnTheOptions) {
  expect_shared_error("the algorithm", [](MPI_Comm comm, int rank) {
    const DistributedTransform<double> transform(
        comm, {{64}}, {}, {.algorithm = rank == 1 ? Algorithm::radix2_dit : Algorithm::automatic});
  });
}

TEST(BoxFaults, CheckTheSpeeds) {
  for (const double speed : {-1.0, std::nan(""), HUGE_VAL}) {
    expect_shared_error("the speed of rank 2", [&](MPI_Comm comm, int rank) {
      default_box(comm, {{6, 5}}, rank == 2 ? speed : 1);
    });
  }
  expect_shared_error("every rank's speed is 0", [](MPI_Comm comm, int) {
    default_box(comm, {{6, 5}}, 0);
  });
  expect_shared_error("has no axis 2", [](MPI_Comm comm, int rank) {
    default_box(comm, {{6, 5}, {rank == 1 ? 2 : 0}}, 1);
  });
}

TEST(BoxFaults, CheckTheArrays) {
  expect_shared_error("rank 1: the spectrum is null", [](MPI_Comm comm, int rank) {
    DistributedTransform<double> transform(comm, {{6, 5}}, {two_rows(rank), two_rows(rank)});
    std::vector<std::complex<double>> data(10);
    transform.forward(data.data(), rank == 1 ? nullptr : data.data());
  });
  expect_shared_error("the signal of this problem is real", [](MPI_Comm comm, int) {
    DistributedTransform<double> transform(comm, {.shape = {6, 5}, .type = DataType::float64});
    std::vector<std::complex<double>> data(30);
    transform.forward(data.data(), data.data());
  });
}

// Rank 1 would have to hold 4 TiB between its own transforms and its messages.
TEST(BoxFaults, OneRankIsOutOfMemory) {
  expect_shared_error<std::length_error>("rank 1", [](MPI_Comm comm, int rank) {
    const Sizes shape{8192, 8192, 4096};
    const Box signal{{0, 0, 0}, rank == 1 ? shape : Sizes(3)};
    const Box spectrum{{0, 0, 0}, rank == 2 ? shape : Sizes(3)};
    const DistributedTransform<double> transform(comm, {shape}, {signal, spectrum});
  });
}

}  // namespace
}  // namespace prismfft::box_tests
