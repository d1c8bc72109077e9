#include "parallel/modes/window_team.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>

#include "parallel/strategy/chunks.hpp"

namespace prismfft::parallel {

static_assert(std::atomic_ref<std::uint64_t>::is_always_lock_free,
              "only lock-free atomics work between processes");

WindowTeam::WindowTeam(Crew& crew, std::byte* counters)
    : crew_(crew),
      arrivals_(*reinterpret_cast<std::uint64_t*>(counters)),
      tickets_(*reinterpret_cast<std::uint64_t*>(counters + kCounterBytes / 2)) {}

bool WindowTeam::follow(const Strategy& strategy, const Workload& known,
                        const std::set<std::size_t>& step_counts) {
  const auto divide = [&](std::size_t blocks) {
    Workload workload = known;
    workload.costs.assign(blocks, 1 / static_cast<double>(blocks));
    return agreed_chunks(crew_.comm(), strategy, workload);
  };
  schedules_.clear();
  if (std::ranges::all_of(divide(most_blocks()),
                          [](const Chunk& chunk) { return chunk.rank == 0; })) {
    return true;
  }
  for (const std::size_t count : step_counts) {
    const std::size_t blocks = std::min(count, most_blocks());
    if (blocks == 0 || schedules_.contains(blocks)) continue;
    Schedule& schedule = schedules_[blocks];
    for (const Chunk& chunk : divide(blocks)) {
      if (chunk.rank == crew_.rank()) schedule.own.push_back(chunk);
      if (chunk.rank == Chunk::kOnDemand) schedule.on_demand.push_back(chunk);
    }
  }
  return false;
}

void WindowTeam::meet() {
  constexpr int kSpinsBeforeYield = 4000;
  const std::atomic_ref arrivals(arrivals_);
  arrivals_due_ += crew_.ranks();
  crew_.ledger().idle([&] {
    arrivals.fetch_add(1, std::memory_order_acq_rel);
    for (int spins = 0; arrivals.load(std::memory_order_acquire) < arrivals_due_; ++spins) {
      if (spins < kSpinsBeforeYield) continue;
      // The late rank may need this core, or be held up by one of this rank's earlier messages.
      int ignored = 0;
      MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, crew_.comm(), &ignored, MPI_STATUS_IGNORE);
      sched_yield();
      spins = kSpinsBeforeYield;
    }
  });
}

void WindowTeam::share(std::size_t count, detail::StepBody body) {
  if (count == 0) return;
  const std::size_t blocks = std::min(count, most_blocks());
  const Schedule& schedule = schedules_.at(blocks);
  const int first_worker = crew_.rank() * crew_.threads();
  std::size_t blocks_done = 0;
  const auto run_chunk = [&](const Chunk& chunk) {
    const std::size_t first = count * chunk.begin / blocks;
    crew_.ledger().compute([&] {
      detail::share(crew_.team(), count * chunk.end / blocks - first,
                    [&](std::size_t begin, std::size_t end, int thread) {
                      body(first + begin, first + end, first_worker + thread);
                    });
    });
    blocks_done += chunk.end - chunk.begin;
  };

  std::ranges::for_each(schedule.own, run_chunk);
  if (!schedule.on_demand.empty()) {
    const auto take_ticket = [&] { return std::atomic_ref(tickets_).fetch_add(1) - first_ticket_; };
    for (auto ticket = take_ticket(); ticket < schedule.on_demand.size(); ticket = take_ticket()) {
      run_chunk(schedule.on_demand[ticket]);
    }
    first_ticket_ += schedule.on_demand.size() + crew_.ranks();  // each rank draws one too many
  }
  crew_.ledger().count_work(static_cast<double>(blocks_done), static_cast<double>(blocks));
  meet();
}

}  // namespace prismfft::parallel
