#include "harness/measure/dispatcher.hpp"

#include <algorithm>
#include <cereal/archives/binary.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <chrono>
#include <sstream>
#include <thread>

#include "harness/timing/stopwatch.hpp"
#include "parallel/runtime/messages.hpp"

namespace prismfft::harness {
namespace {

constexpr int kOrderTag = 1;

struct Order {
  enum class Step { form_group, prepare, sample, count_events, clear, stop };

  Step step = Step::stop;
  std::size_t slot = 0;
  std::int64_t warm_up = 0;
  std::int64_t calls = 0;
  Trial trial{};
};

/// What the other ranks need of an order. It carries its case, so they never read the sweep file.
template <typename Archive>
void transfer_order(Archive&& archive, Order& order) {
  Trial& trial = order.trial;
  Case& what = trial.what;
  Problem& problem = what.problem;
  archive(order.step, order.slot, order.warm_up, order.calls,
          cereal::binary_data(&trial.effort, sizeof trial.effort), trial.layout,
          trial.strategy.master_share, trial.strategy.weights, trial.input_path,
          trial.library_files, problem.shape, problem.axes, problem.type, problem.kind,
          what.algorithm, what.form, what.recipe, what.inverse, what.analysis, what.method,
          what.mode, what.ranks, what.threads, what.distribution, what.slowdowns);
}

void send_order(MPI_Comm comm, int ranks, Order order) {
  if (ranks == 1) return;
  std::ostringstream message;
  transfer_order(cereal::BinaryOutputArchive(message), order);
  for (int rank = 1; rank < ranks; ++rank)
    parallel::send_bytes(comm, message.str(), rank, kOrderTag);
}

/// Sleeps longer the longer it waits, since each waking disturbs a thread that is being timed here.
Order await_order(MPI_Comm comm) {
  const Stopwatch idle;
  for (int arrived = 0;;) {
    // Open MPI's first probe only takes in what has come; the second sees it.
    for (int probe = 0; probe < 2 && arrived == 0; ++probe) {
      MPI_Iprobe(0, kOrderTag, comm, &arrived, MPI_STATUS_IGNORE);
    }
    if (arrived != 0) break;
    std::this_thread::sleep_for(
        std::chrono::duration<double>(std::clamp(idle.seconds() / 4, 5e-4, 0.02)));
  }
  std::istringstream message(parallel::receive_bytes(comm, 0, kOrderTag));
  Order order;
  transfer_order(cereal::BinaryInputArchive(message), order);
  return order;
}

void measure_as_ordered(CaseRunner& runner, const Order& order) {
  Result unused;
  try {
    if (order.step == Order::Step::sample) {
      runner.sample(order.slot, order.warm_up, order.calls);
    } else {
      runner.count_events(order.slot, order.calls, unused);
    }
  } catch (const std::exception&) {
    return;  // rank 0 has the same error, and records it
  }
}

}  // namespace

Dispatcher::~Dispatcher() {
  clear();
  send_order(comm_, parallel::size_of(comm_), {Order::Step::stop});
}

Prepared Dispatcher::prepare(std::size_t slot, const Trial& trial) {
  const int ranks = trial.what.ranks;
  if (std::ranges::find(formed_groups_, ranks) == formed_groups_.end()) {
    send_order(comm_, parallel::size_of(comm_), {.step = Order::Step::form_group, .trial = trial});
    runner_.form_group(ranks);
    formed_groups_.push_back(ranks);
  }
  ranks_of_slot_[slot] = ranks;
  send_order(comm_, ranks, {.step = Order::Step::prepare, .slot = slot, .trial = trial});
  return runner_.prepare(slot, trial);
}

std::vector<RankFigures> Dispatcher::sample(std::size_t slot, std::int64_t warm_up,
                                            std::int64_t calls) {
  send_order(comm_, ranks_of_slot_.at(slot), {Order::Step::sample, slot, warm_up, calls});
  return runner_.sample(slot, warm_up, calls);
}

void Dispatcher::count_events(std::size_t slot, std::int64_t calls, Result& result) {
  send_order(comm_, ranks_of_slot_.at(slot), {Order::Step::count_events, slot, 0, calls});
  runner_.count_events(slot, calls, result);
}

void Dispatcher::clear() {
  int most = 1;
  for (const auto& [slot, ranks] : ranks_of_slot_) most = std::max(most, ranks);
  ranks_of_slot_.clear();
  send_order(comm_, most, {Order::Step::clear});
  runner_.clear();
}

void follow_orders(MPI_Comm comm, std::span<const Peer> peers) {
  CaseRunner runner(comm, peers);
  while (true) {
    const Order order = await_order(comm);
    switch (order.step) {
      case Order::Step::form_group:
        runner.form_group(order.trial.what.ranks);
        break;
      case Order::Step::prepare:
        runner.prepare(order.slot, order.trial);
        break;
      case Order::Step::sample:
      case Order::Step::count_events:
        measure_as_ordered(runner, order);
        break;
      case Order::Step::clear:
        runner.clear();
        break;
      case Order::Step::stop:
        return;
    }
  }
}

}  // namespace prismfft::harness
