#include "parallel/modes/parallel_options.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/communicator.hpp"

namespace prismfft::parallel {
namespace {

constexpr double kMostSlowdown = 1000;

std::string numbers_text(const std::vector<double>& numbers) {
  std::string text;
  for (const double number : numbers) text += fmt::format("{}{}", text.empty() ? "" : ",", number);
  return text;
}

std::string strategy_text(const ParallelOptions& parallel) {
  if (parallel.strategy) {
    return parallel.strategy->wants_measurements() ? "a measured strategy" : "a strategy";
  }
  std::string text(name_of(parallel.distribution));
  if (parallel.distribution == Distribution::master_heavy) {
    text += fmt::format(" {}", parallel.strategy_options.master_share);
  } else if (parallel.distribution == Distribution::weighted) {
    text += " " + numbers_text(parallel.strategy_options.weights);
  }
  return text;
}

}  // namespace

void require_valid_options(MPI_Comm comm, const ParallelOptions& parallel) {
  std::string mode;
  std::string strategy;
  agree(comm, [&] {
    mode = name_of(parallel.mode);
    strategy = strategy_text(parallel);
  });
  require_same(comm, "the mode", mode);
  require_same(comm, "the number of ranks", std::to_string(parallel.ranks));
  require_same(comm, "the distribution", strategy);
  require_same(comm, "the slow-down", numbers_text(parallel.slowdowns));
  if (parallel.ranks < 0 || parallel.ranks > size_of(comm)) {
    throw std::invalid_argument(
        fmt::format("the plan asks for {} ranks, but can have 1 to {}; start more with mpirun -n",
                    parallel.ranks, size_of(comm)));
  }
  for (const double factor : parallel.slowdowns) {
    if (!(factor >= 1 && factor <= kMostSlowdown)) {
      throw std::invalid_argument(
          fmt::format("a rank's slow-down is {}; it must be from 1 to {}", factor, kMostSlowdown));
    }
  }
  strategy_of(parallel);
}

int working_ranks(MPI_Comm comm, const ParallelOptions& parallel) {
  if (parallel.mode == Mode::sequential || parallel.mode == Mode::openmp) return 1;
  return parallel.ranks == 0 ? size_of(comm) : parallel.ranks;
}

std::shared_ptr<const Strategy> strategy_of(const ParallelOptions& parallel) {
  return parallel.strategy ? parallel.strategy
                           : make_strategy(parallel.distribution, parallel.strategy_options);
}

}  // namespace prismfft::parallel
