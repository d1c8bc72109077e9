// How work is divided among ranks. Parallel transforms and the batch runner ask the same question,
// so one strategy serves both.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "prismfft/options.hpp"

namespace prismfft {

/// Independent items, and what is known of the ranks that will do them. Rank 0 is the master.
struct Workload {
  std::vector<double> costs;  ///< of each item, in any one unit, such as a file's bytes
  int ranks = 1;

  // The rest is measured for a strategy that wants it. Only scatter mode sends work away; in the
  // others, latency and transfer are 0 and only the ratios of the speeds mean anything.
  std::vector<double> speeds{};  ///< cost that each rank does in a second; empty if not measured
  double latency = 0;            ///< seconds that using another rank takes, whatever its share
  double transfer = 0;           ///< seconds to move one unit of cost to another rank and back
};

/// Items [begin, end) and the rank that does them.
struct Chunk {
  /// Such chunks are handed out in order, each to the next rank that is free, rank 0 included.
  static constexpr int kOnDemand = -1;

  std::size_t begin = 0;
  std::size_t end = 0;
  int rank = kOnDemand;

  bool operator==(const Chunk&) const = default;
};

class Strategy {
 public:
  virtual ~Strategy() = default;
  /// Chunks that hold every item once. A plan may ask about several workloads, of one item or more,
  /// and each must give the same chunks on every rank.
  virtual std::vector<Chunk> divide(const Workload& workload) const = 0;
  /// Whether speeds, latency and transfer are worth the time that measuring them takes.
  virtual bool wants_measurements() const { return false; }
};

struct StrategyOptions {
  /// master-heavy: rank 0's share, above 0 and at most 1. Left at 0, it is computed so that all
  /// ranks finish together.
  double master_share = 0;
  /// weighted: each rank's relative speed. Left empty, speeds are measured.
  std::vector<double> weights{};
};

/// A built-in strategy. Throws std::invalid_argument for a share or a weight out of range.
std::shared_ptr<const Strategy> make_strategy(Distribution distribution,
                                              const StrategyOptions& options = {});

}  // namespace prismfft
