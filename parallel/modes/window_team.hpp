// The ranks of a node, and their threads, as one team over a shared window. No message is sent:
// ranks meet, and take chunks on demand, through counters in the window.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "parallel/runtime/crew.hpp"
#include "prismfft/distribution.hpp"

namespace prismfft::parallel {

class WindowTeam final : public detail::Team {
 public:
  static constexpr std::size_t kCounterBytes = 256;

  /// `counters` is kCounterBytes of zeros in the window.
  WindowTeam(Crew& crew, std::byte* counters);

  /// Collective, and an error is thrown on every rank. Divides steps of each of `step_counts`
  /// items, which are then all that share() takes, and tells whether rank 0 gets all the work.
  bool follow(const Strategy& strategy, const Workload& known,
              const std::set<std::size_t>& step_counts);
  /// Returns when every rank has come, and sees what they wrote before.
  void meet();

  int workers() const override { return crew_.ranks() * crew_.threads(); }
  void share(std::size_t count, detail::StepBody body) override;

 private:
  // In blocks, which are equal runs of a step's items.
  struct Schedule {
    std::vector<Chunk> own;
    std::vector<Chunk> on_demand;
  };

  std::size_t most_blocks() const { return 64 * static_cast<std::size_t>(crew_.ranks()); }

  Crew& crew_;
  // The counters only grow, and each rank works out for itself where they stand between steps.
  std::uint64_t& arrivals_;
  std::uint64_t& tickets_;
  std::uint64_t arrivals_due_ = 0;
  std::uint64_t first_ticket_ = 0;
  std::map<std::size_t, Schedule> schedules_;  // by the number of blocks
};

}  // namespace prismfft::parallel
