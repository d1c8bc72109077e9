#include <gtest/gtest.h>
#include <sched.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <thread>

#include "parallel/runtime/survey.hpp"
#include "parallel/topology/placed_team.hpp"

namespace prismfft::parallel {
namespace {

std::vector<int> cpus_of_this_thread() {
  cpu_set_t set;
  sched_getaffinity(0, sizeof set, &set);
  std::vector<int> cpus;
  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
    if (CPU_ISSET(cpu, &set)) cpus.push_back(cpu);
  }
  return cpus;
}

std::vector<std::vector<int>> cpus_of_workers(detail::Team&& team) {
  std::vector<std::vector<int>> cpus(team.workers());
  team.share(cpus.size(),
             [&](std::size_t, std::size_t, int worker) { cpus[worker] = cpus_of_this_thread(); });
  return cpus;
}

RankPlace place_on(int machine, std::vector<int> cpus) {
  const int cores = static_cast<int>(cpus.size());
  return {"host", machine, machine, "", std::move(cpus), cores, 4};
}

TEST(Platform, BindingIsTheKernels) {
  EXPECT_EQ(detect_platform().bound_cpus, cpus_of_this_thread());
}

TEST(PlacedTeam, GivesEachThreadACpuAndFreesThemAfterwards) {
  const std::vector<int> given = cpus_of_this_thread();
  const int threads = static_cast<int>(given.size());
  if (threads < 2) GTEST_SKIP() << "this needs two CPUs";
  const auto placed = cpus_of_workers(PlacedTeam(threads));
  EXPECT_EQ(placed[0], given);
  for (int worker = 1; worker < threads; ++worker) {
    EXPECT_EQ(placed[worker].size(), 1U);
    EXPECT_EQ(std::ranges::count(placed, placed[worker]), 1);
  }
  EXPECT_EQ(cpus_of_workers(detail::ThreadTeam(threads)).back(), given);
}

bool a_team_stays_on(int cpu) {
  cpu_set_t set;
  CPU_ZERO(&set);
  CPU_SET(cpu, &set);
  sched_setaffinity(0, sizeof set, &set);
  return cpus_of_workers(PlacedTeam(3)) == std::vector(3, std::vector{cpu});
}

// In a new process, since a launcher binds before OpenMP starts, and LLVM's undoes a later binding.
TEST(PlacedTeam, StaysInsideTheCoresThatWereGiven) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const int cpu = cpus_of_this_thread().back();
  EXPECT_EXIT(std::_Exit(a_team_stays_on(cpu) ? 0 : 1), testing::ExitedWithCode(0), "");
}

TEST(BalancedTeam, DoesEveryItemOnce) {
  for (const int threads : {1, 2, 3, 7}) {
    BalancedTeam team(threads);
    for (std::size_t count = 0; count < 150; count += 1 + count / 8) {
      std::vector<std::atomic<int>> done(count);
      team.share(count, [&](std::size_t begin, std::size_t end, int worker) {
        EXPECT_LT(worker, threads);
        for (std::size_t item = begin; item < end; ++item) ++done[item];
      });
      EXPECT_EQ(std::vector<int>(done.begin(), done.end()), std::vector(count, 1))
          << threads << " threads";
    }
  }
}

TEST(BalancedTeam, TakesOverFromAThreadThatIsHeldUp) {
  constexpr std::size_t kItems = 16;
  std::atomic<std::size_t> done_by_first = 0;
  BalancedTeam(2).share(kItems, [&](std::size_t begin, std::size_t end, int worker) {
    if (worker == 0) done_by_first += end - begin;
    while (worker == 1 && done_by_first + (end - begin) < kItems) std::this_thread::yield();
  });
  EXPECT_GE(done_by_first, kItems - 1);
}

TEST(Survey, CountsThreadsAgainstTheCoresThatRanksHave) {
  const Survey bound{{}, {place_on(0, {0}), place_on(0, {1}), place_on(0, {0})}};
  EXPECT_FALSE(bound.oversubscribed(2, 1));
  EXPECT_TRUE(bound.oversubscribed(1, 2));
  EXPECT_TRUE(bound.oversubscribed(3, 1));
  EXPECT_EQ(bound.binding_warning(1), "");
  EXPECT_NE(bound.binding_warning(2).find("--bind-to none"), std::string::npos);

  Survey unbound{{},
                 {place_on(0, {0, 1, 2, 3}), place_on(0, {0, 1, 2, 3}), place_on(1, {0, 1, 2, 3})}};
  EXPECT_FALSE(unbound.oversubscribed(3, 2));
  EXPECT_TRUE(unbound.oversubscribed(3, 3));
  EXPECT_EQ(unbound.binding_warning(8), "");
  EXPECT_EQ(unbound.nodes(2), 1);
  EXPECT_EQ(unbound.nodes(3), 2);
  unbound.places[0].cpu_quota = 2;
  EXPECT_TRUE(unbound.oversubscribed(2, 2));
}

}  // namespace
}  // namespace prismfft::parallel
