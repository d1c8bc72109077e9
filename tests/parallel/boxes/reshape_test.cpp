#include "parallel/boxes/reshape.hpp"

#include <gtest/gtest.h>
#include <sys/mman.h>

#include <cstdlib>
#include <string>

#include "tests/parallel/boxes/random_boxes.hpp"

namespace prismfft::box_tests {
namespace {

using namespace parallel::boxes;

Tiling tiling_of(const std::vector<Box>& boxes) {
  Tiling tiling;
  for (const Box& box : boxes) tiling.push_back(region_of(box));
  return tiling;
}

void check_reshape(MPI_Comm comm, int rank, std::size_t seed, Sizes shape = {}) {
  SCOPED_TRACE("seed " + std::to_string(seed));
  Random random(seed);
  Random own(seed * 100 + rank);
  if (shape.empty()) {
    shape.resize(1 + below(random, 4));
    for (std::size_t& length : shape) length = 1 + below(random, 7);
  }
  const auto parts = static_cast<std::ptrdiff_t>(1 + below(random, 4));
  const std::vector<Box> before = random_tiling(random, shape, parallel::size_of(comm));
  const std::vector<Box> after = random_tiling(random, shape, parallel::size_of(comm));
  Order order = row_major_order(shape.size());
  std::ranges::shuffle(order, random);
  const BoxView from{with_random_strides(own, before[rank]), shape, parts};
  const BoxView to{with_random_strides(own, after[rank]), shape, parts};

  std::vector<float> whole(product(shape) * parts);
  std::iota(whole.begin(), whole.end(), 0.0F);
  const GhostedArray<float> blank(from, to);
  GhostedArray<float> in = blank;
  GhostedArray<float> out = blank;
  in.fill(from, whole);
  Reshape(comm, {tiling_of(before), from.box.strides}, {tiling_of(after), to.box.strides},
          parts * sizeof(float), order)
      .run(in.origin(), out.origin());
  EXPECT_EQ(out.errors(to, whole, 0), 0U);
  EXPECT_EQ(out.changes_outside(to, blank), 0U);
}

TEST(BoxReshape, MovesEachElementToItsPlace) {
  for (int ranks = 1; ranks <= parallel::size_of(MPI_COMM_WORLD); ++ranks) {
    on_ranks(ranks, [&](MPI_Comm comm, int rank) {
      for (std::size_t i = 0; i < 30; ++i) check_reshape(comm, rank, ranks * 30 + i);
    });
  }
}

// MPI packs these in several fragments.
TEST(BoxReshape, MovesLargeBoxes) {
  on_ranks(2, [](MPI_Comm comm, int rank) {
    for (std::size_t seed = 0; seed < 8; ++seed) check_reshape(comm, rank, seed, {31, 29, 37});
  });
}

TEST(BoxReshape, SendsLongMessagesInPieces) {
  setenv("PRISMFFT_MESSAGE_BYTES", "12", 1);
  on_ranks(3, [](MPI_Comm comm, int rank) {
    for (std::size_t seed = 0; seed < 20; ++seed) check_reshape(comm, rank, seed);
  });
  unsetenv("PRISMFFT_MESSAGE_BYTES");
}

TEST(BoxReshape, TalksOnlyToRanksWhoseBoxesMeet) {
  const int rank = parallel::rank_in(MPI_COMM_WORLD);
  const std::size_t ranks = parallel::size_of(MPI_COMM_WORLD);
  Tiling before;
  Tiling shifted;
  for (std::size_t r = 0; r < ranks; ++r) {
    before.push_back({{4 * r, 4 * r + 4}});
    shifted.push_back({{r == 0 ? 0 : 4 * r + 1, std::min(4 * r + 5, 4 * ranks)}});
  }
  const Reshape reshape(MPI_COMM_WORLD, {before, {1}}, {shifted, {1}}, 8, {0});
  EXPECT_EQ(reshape.messages(), (rank > 0 ? 1U : 0U) + (rank + 1U < ranks ? 1U : 0U));
}

TEST(BoxReshape, PlansCountsPastAnInt) {
  on_ranks(2, [](MPI_Comm comm, int) {
    constexpr std::size_t kCount = std::size_t{1} << 33;
    const Region all{{0, kCount}};
    const Reshape reshape(comm, {{all, Region(1)}, {1}}, {{Region(1), all}, {1}}, 8, {0});
    EXPECT_EQ(reshape.messages(), kCount * 8 >> 30);
  });
}

TEST(BoxReshape, ReachesOffsetsPastAnInt) {
  on_ranks(2, [](MPI_Comm comm, int rank) {
    constexpr std::ptrdiff_t kStride = std::ptrdiff_t{1} << 32;
    // Only the two pages that hold the rows can be touched.
    void* memory = mmap(nullptr, kStride + 2, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    auto* columns = static_cast<char*>(memory);
    EXPECT_EQ(mprotect(columns, 1, PROT_READ | PROT_WRITE), 0);
    EXPECT_EQ(mprotect(columns + kStride, 1, PROT_READ | PROT_WRITE), 0);
    const Tiling by_rows{{{0, 1}, {0, 2}}, {{1, 2}, {0, 2}}};
    const Tiling by_columns{{{0, 2}, {0, 1}}, {{0, 2}, {1, 2}}};
    Reshape(comm, {by_rows, {2, 1}}, {by_columns, {kStride, 1}}, 1, {0, 1})
        .run(rank == 0 ? "ab" : "cd", columns);
    EXPECT_EQ((std::string{columns[0], columns[kStride]}), rank == 0 ? "ac" : "bd");
    munmap(memory, kStride + 2);
  });
}

}  // namespace
}  // namespace prismfft::box_tests
