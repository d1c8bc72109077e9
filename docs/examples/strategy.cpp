// A strategy of your own beside the built-in ones, with rank 1 made three times slower.
#include <mpi.h>

#include <algorithm>
#include <cstdio>
#include <prismfft/parallel.hpp>
#include <string>

// Gives each item to the rank that would finish it first.
class EarliestFinish final : public prismfft::Strategy {
  bool wants_measurements() const override { return true; }

  std::vector<prismfft::Chunk> divide(const prismfft::Workload& workload) const override {
    std::vector<prismfft::Chunk> chunks;
    std::vector<double> given(workload.ranks);
    for (std::size_t item = 0; item < workload.costs.size(); ++item) {
      const auto finish = [&](int rank) {
        return (given[rank] + workload.costs[item]) / workload.speeds[rank];
      };
      int best = 0;
      for (int rank = 1; rank < workload.ranks; ++rank) {
        if (finish(rank) < finish(best)) best = rank;
      }
      given[best] += workload.costs[item];
      chunks.push_back({.begin = item, .end = item + 1, .rank = best});
    }
    return chunks;
  }
};

// Prints the time and rank 0's share, and tells whether the answer is right.
bool try_out(const std::string& name, prismfft::ParallelOptions parallel) {
  constexpr int kRuns = 5;
  parallel.mode = prismfft::Mode::scatter;
  parallel.slowdowns = {1, 3};
  prismfft::ParallelPlan<double> plan(MPI_COMM_WORLD, {.dimensions = {2048}},
                                      prismfft::DataType::float64,
                                      {.algorithm = prismfft::Algorithm::dft}, parallel);
  std::ranges::fill(plan.signal(), 1.0);  // empty on every rank but 0
  const double start = MPI_Wtime();
  for (int run = 0; run < kRuns; ++run) plan.forward();
  const double seconds = (MPI_Wtime() - start) / kRuns;

  if (plan.spectrum().empty()) return true;
  std::printf("%-16s %6.2f ms, %3.0f%% on rank 0\n", name.c_str(), 1e3 * seconds,
              100 * plan.take_activity().share);
  return plan.spectrum()[0].real() == 2048;
}

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  bool right = try_out("earliest-finish", {.strategy = std::make_shared<EarliestFinish>()});
  for (const auto distribution : prismfft::all_of<prismfft::Distribution>()) {
    right &= try_out(std::string(prismfft::name_of(distribution)), {.distribution = distribution});
  }
  MPI_Finalize();
  return right ? 0 : 1;
}
