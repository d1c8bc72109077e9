// Which file goes to which rank next. It sends nothing itself.
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "prismfft/distribution.hpp"

namespace prismfft::batch {

class BatchSchedule {
 public:
  struct Item {
    std::size_t index = 0;
    double bytes = 0;
  };

  /// A strategy that wants measurements gets them from real work: files go out on demand until
  /// every rank has timed a few, and it divides the rest.
  BatchSchedule(std::shared_ptr<const Strategy> strategy, const std::vector<Item>& items, int ranks,
                int threads);

  /// Empty if the rank has enough for now, or there is nothing left for it.
  std::optional<std::size_t> next_for(int rank);
  /// `seconds` is 0 for a file that failed.
  void finished(int rank, double bytes, double seconds);
  /// Adds to the bytes of files sent to other ranks, and to the time for which the link was busy.
  void sent(double bytes, double seconds);
  bool done() const { return unfinished_ == 0; }

 private:
  struct Effort {
    double bytes = 0;
    double seconds = 0;
    std::size_t files = 0;
  };
  struct RankState {
    std::deque<Item> own;
    std::size_t in_hand = 0;
    Effort analysing;
  };

  void divide();
  std::size_t most_in_hand(const RankState& rank) const;

  std::shared_ptr<const Strategy> strategy_;
  std::size_t threads_;
  std::vector<RankState> ranks_;
  std::deque<Item> on_demand_;
  Effort sending_;
  std::size_t unfinished_;
  bool divided_ = false;
};

}  // namespace prismfft::batch
