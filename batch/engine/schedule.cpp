#include "batch/engine/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "parallel/strategy/chunks.hpp"

namespace prismfft::batch {
namespace {

constexpr std::size_t kTimedFilesPerRank = 8;
// About the longest that a result takes to be answered with the next task.
constexpr double kReplySeconds = 0.05;
constexpr double kLongFileSeconds = 1;
constexpr double kMostWaitingPerThread = 16;

}  // namespace

BatchSchedule::BatchSchedule(std::shared_ptr<const Strategy> strategy,
                             const std::vector<Item>& items, int ranks, int threads)
    : strategy_(std::move(strategy)),
      threads_(static_cast<std::size_t>(threads)),
      ranks_(static_cast<std::size_t>(ranks)),
      on_demand_(items.begin(), items.end()),
      unfinished_(items.size()) {
  if (!strategy_->wants_measurements()) divide();
}

void BatchSchedule::divide() {
  divided_ = true;
  const std::deque<Item> items = std::exchange(on_demand_, {});
  if (items.empty()) return;
  Workload workload{.ranks = static_cast<int>(ranks_.size())};
  for (const Item& item : items) workload.costs.push_back(item.bytes);
  if (strategy_->wants_measurements()) {
    for (const RankState& rank : ranks_) {
      workload.speeds.push_back(static_cast<double>(threads_) * rank.analysing.bytes /
                                rank.analysing.seconds);
    }
    if (sending_.bytes > 0) workload.transfer = sending_.seconds / sending_.bytes;
  }
  // Chunks on demand are handed out a file at a time: a message costs little beside a file.
  for (const Chunk& chunk : parallel::checked_chunks(*strategy_, workload)) {
    auto& queue = chunk.rank == Chunk::kOnDemand ? on_demand_ : ranks_[chunk.rank].own;
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) queue.push_back(items[i]);
  }
}

// Tasks that wait at a rank keep its threads busy between messages. But they cannot go to a rank
// that comes free first, so long files and the last files are not handed out early.
std::size_t BatchSchedule::most_in_hand(const RankState& rank) const {
  if (rank.analysing.files == 0) return threads_;
  const double seconds = rank.analysing.seconds / static_cast<double>(rank.analysing.files);
  const auto waiting =
      static_cast<std::size_t>(std::min(std::ceil(kReplySeconds / seconds), kMostWaitingPerThread));
  const bool plenty_left = on_demand_.size() > waiting * threads_ * ranks_.size();
  if (rank.own.empty() && (seconds > kLongFileSeconds || !plenty_left)) return threads_;
  return threads_ * (1 + waiting);
}

std::optional<std::size_t> BatchSchedule::next_for(int rank) {
  RankState& state = ranks_[rank];
  auto& queue = state.own.empty() ? on_demand_ : state.own;
  if (queue.empty() || state.in_hand >= most_in_hand(state)) return {};
  const std::size_t index = queue.front().index;
  queue.pop_front();
  ++state.in_hand;
  return index;
}

void BatchSchedule::finished(int rank, double bytes, double seconds) {
  RankState& state = ranks_[rank];
  --state.in_hand;
  --unfinished_;
  if (seconds <= 0 || bytes <= 0) return;
  state.analysing.bytes += bytes;
  state.analysing.seconds += seconds;
  ++state.analysing.files;
  const auto timed = [](const RankState& other) {
    return other.analysing.files >= kTimedFilesPerRank;
  };
  if (!divided_ && std::ranges::all_of(ranks_, timed)) divide();
}

void BatchSchedule::sent(double bytes, double seconds) {
  sending_.bytes += bytes;
  sending_.seconds += seconds;
}

}  // namespace prismfft::batch
