#include "harness/measure/case_runner.hpp"

#include <fmt/core.h>
#include <linux/perf_event.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <future>
#include <numeric>
#include <stdexcept>

#include "harness/measure/counters.hpp"
#include "harness/measure/forecast.hpp"
#include "harness/measure/instruction_trace.hpp"
#include "harness/measure/memory_meter.hpp"
#include "harness/measure/timer.hpp"
#include "harness/peers/peers.hpp"
#include "harness/timing/stopwatch.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/messages.hpp"

namespace prismfft::harness {
namespace {

/// Every rank's figure, or none unless all have one.
std::vector<double> figure_of_each_rank(MPI_Comm comm, Figure figure) {
  std::vector<double> all = parallel::gather_numbers(comm, figure.value_or(NAN));
  if (std::ranges::any_of(all, [](double value) { return std::isnan(value); })) all.clear();
  return all;
}

Figure most_of_any_rank(MPI_Comm comm, Figure figure) {
  const std::vector<double> all = figure_of_each_rank(comm, figure);
  return all.empty() ? Figure() : std::ranges::max(all);
}

std::vector<RankFigures> gather_rank_figures(MPI_Comm comm, const RankFigures& mine) {
  static_assert(std::is_trivially_copyable_v<RankFigures>);
  std::vector<RankFigures> all;
  for (const std::string& bytes :
       parallel::gather_bytes(comm, {reinterpret_cast<const char*>(&mine), sizeof mine})) {
    std::memcpy(static_cast<void*>(&all.emplace_back()), bytes.data(), sizeof mine);
  }
  return all;
}

/// A sequential plan's scratch belongs to the calling thread, and only a new one has none yet.
double time_first_call(const Case& what, Candidate& candidate) {
  const auto call = [&] {
    const Stopwatch watch;
    candidate.run();
    return watch.seconds();
  };
  const bool alone = what.mode == Mode::sequential && !what.is_batch();
  return alone ? std::async(std::launch::async, call).get() : call();
}

void refuse_prepared(Result& result, Status status, std::string reason) {
  result.status = status;
  result.reason = std::move(reason);
}

}  // namespace

void CaseRunner::Entry::run(const std::function<void()>& calls) const {
  parallel::agree(comm, [&] {
    threads->run([&] {
      candidate->resume();
      calls();
    });
  });
}

void CaseRunner::form_group(int ranks) {
  groups_[ranks] = parallel::Communicator::first_ranks(comm_, ranks);
}

std::unique_ptr<Candidate> CaseRunner::make_candidate(const Entry& entry) {
  const Case& what = entry.trial.what;
  const Setup setup{entry.trial, entry.comm, buffers_};
  if (what.is_batch()) return make_batch_candidate(setup);
  if (own_algorithm(what)) return make_own_candidate(setup);
  return peer_for(entry.trial, peers_).make(setup);
}

void CaseRunner::plan_and_try(Entry& entry, Prepared& prepared) {
  const Case& what = entry.trial.what;
  MPI_Comm comm = entry.comm;
  Result& result = prepared.result;
  buffers_.take_usage();
  if (what.is_batch()) checker_ = Checker();  // its reference would count towards the peak
  parallel::agree(comm, [&] { entry.threads = std::make_unique<CaseThreads>(what); });
  const MemoryMeter meter;
  parallel::barrier_sleeping(comm);
  double planning_seconds = 0;
  parallel::agree(comm, [&] {
    entry.threads->run([&] {
      const Stopwatch planning;
      entry.candidate = make_candidate(entry);
      planning_seconds = planning.seconds();
    });
  });
  const Buffers::Usage arrays = buffers_.take_usage();
  const Figure heap = meter.heap_growth();
  const Candidate::Facts& facts = entry.candidate->facts();
  if (!what.is_batch()) {
    const Signal signal(entry.trial);
    poison(facts.output, signal.output());
    signal.fill(facts.input);
  }
  parallel::barrier_sleeping(comm);
  double first_call = 0;
  entry.run([&] { first_call = time_first_call(what, *entry.candidate); });

  // The case's own arrays count towards its peak, whether or not an earlier case made them.
  Figure peak = meter.peak_growth();
  if (peak) peak = std::max(0.0, *peak - arrays.new_bytes) + arrays.lent_bytes;
  // An analysis's threads reuse heap that earlier cases left resident, so growth would say too
  // little.
  if (what.is_batch()) peak = meter.peak();
  Figure plan = facts.plan_bytes;
  if (!plan && heap) plan = std::max(0.0, *heap - arrays.heap_bytes);

  prepared.first_call_seconds = std::ranges::max(parallel::gather_numbers(comm, first_call));
  result.ran = facts.ran;
  result.recipe = facts.recipe;
  result.threads_used = facts.threads_used;
  result.files = facts.files;
  result.input_bytes = facts.input_bytes;
  result.ranks = gather_rank_figures(comm, {.peak_bytes = peak});
  result.memory_bytes = result.peak_bytes = most_of_any_rank(comm, peak);
  if (what.is_batch()) return;
  result.planning_seconds = most_of_any_rank(comm, planning_seconds - arrays.seconds);
  result.plan_bytes = most_of_any_rank(comm, plan);
  result.scratch_bytes = most_of_any_rank(comm, facts.scratch_bytes);
  result.memory_bytes =
      most_of_any_rank(comm, plan ? *plan + facts.scratch_bytes.value_or(0) : plan);
}

void CaseRunner::judge(const Entry& entry, Prepared& prepared) {
  const Trial& trial = entry.trial;
  Result& result = prepared.result;
  if (!trial.what.is_batch()) {
    const Signal signal(trial);
    const Candidate::Facts& facts = entry.candidate->facts();
    const bool unscaled = signal.inverse() && facts.unscaled_inverse;
    const double error = checker_.error_of(entry.comm, signal, facts.input, facts.output,
                                           unscaled ? 1 / signal.round_trip_gain() : 1);
    const double tolerance = error_tolerance(trial.what);
    if (!std::isfinite(error)) {
      return refuse_prepared(result, Status::wrong, "some outputs are missing or not finite");
    }
    result.error = error;
    if (error > tolerance) {
      return refuse_prepared(
          result, Status::wrong,
          fmt::format("error {:.2g} is past the tolerance {:.2g}", error, tolerance));
    }
  }
  if (prepared.first_call_seconds > trial.effort.max_call_seconds) {
    refuse_prepared(result, Status::too_slow,
                    fmt::format("a call took {:.3g} s; {}", prepared.first_call_seconds,
                                call_limit_phrase(trial.effort)));
  }
}

Prepared CaseRunner::prepare(std::size_t slot, const Trial& trial) {
  Entry& entry = entries_[slot] = {trial, groups_.at(trial.what.ranks).get()};
  Prepared prepared{{.what = trial.what}};
  // Only a case that cannot be planned is skipped; the same error from its first call is a fault.
  const auto stop = [&](const std::exception& error, bool declined) {
    const bool skipped = declined && !entry.candidate;
    refuse_prepared(prepared.result, skipped ? Status::skipped : Status::failed, error.what());
  };
  try {
    plan_and_try(entry, prepared);
    judge(entry, prepared);
  } catch (const std::invalid_argument& error) {
    stop(error, true);
  } catch (const std::length_error& error) {
    stop(error, true);
  } catch (const std::exception& error) {
    stop(error, false);
  }
  if (prepared.result.status != Status::ok) entry.candidate.reset();
  buffers_.zero_overwritten();
  return prepared;
}

std::vector<RankFigures> CaseRunner::sample(std::size_t slot, std::int64_t warm_up,
                                            std::int64_t calls) {
  const Entry& entry = entries_.at(slot);
  Candidate& candidate = *entry.candidate;
  RankFigures mine;
  entry.run([&] {
    for (std::int64_t call = 0; call < warm_up; ++call) candidate.run();
    candidate.take_activity();
    const double seconds = time_calls(entry.comm, candidate, calls);
    mine = candidate.take_activity();
    mine.seconds = seconds;
  });
  return gather_rank_figures(entry.comm, mine);
}

void CaseRunner::count_events(std::size_t slot, std::int64_t calls, Result& result) {
  const Entry& entry = entries_.at(slot);
  std::array<EventCounter, 4> counters{{{PERF_TYPE_HARDWARE, PERF_COUNT_HW_CPU_CYCLES},
                                        {PERF_TYPE_HARDWARE, PERF_COUNT_HW_INSTRUCTIONS},
                                        {PERF_TYPE_HARDWARE, PERF_COUNT_HW_CACHE_MISSES},
                                        {PERF_TYPE_HARDWARE, PERF_COUNT_HW_BRANCH_MISSES}}};
  std::array<Figure, 4> counts;
  entry.run([&] {
    entry.candidate->run();
    for (EventCounter& counter : counters) counter.start();
    for (std::int64_t call = 0; call < calls; ++call) entry.candidate->run();
    std::ranges::transform(counters, counts.begin(), &EventCounter::stop);
  });
  const std::array figures{&result.cycles, &result.instructions, &result.cache_misses,
                           &result.branch_misses};
  for (std::size_t event = 0; event < figures.size(); ++event) {
    const std::vector<double> all = figure_of_each_rank(entry.comm, counts[event]);
    if (!all.empty()) *figures[event] = std::reduce(all.begin(), all.end()) / calls;
  }
}

void CaseRunner::count_integers(std::size_t slot, Result& result) {
  const Entry& entry = entries_.at(slot);
  std::optional<IntegerOperations> counts;
  entry.run([&] {
    counts = trace_integer_operations([&] { entry.candidate->run(); },
                                      entry.trial.effort.max_traced_instructions);
  });
  if (!counts) return;
  result.integer_multiplications = counts->multiplications;
  result.integer_additions = counts->additions;
  result.shifts = counts->shifts;
}

void CaseRunner::clear() {
  // One by one, since destroying a plan is collective and all ranks must go in the same order.
  for (auto& [slot, entry] : entries_) entry.candidate.reset();
  entries_.clear();
  buffers_ = {};
}

}  // namespace prismfft::harness
