#include "harness/measure/contest.hpp"

#include <algorithm>
#include <cmath>

#include "harness/measure/counters.hpp"
#include "harness/timing/rounds.hpp"

namespace prismfft::harness {
namespace {

struct RankedSample {
  double seconds = 0;  // of the slowest rank
  std::vector<RankFigures> ranks;
};

/// Runs `step`, and turns what it throws into the case's status.
template <typename Step>
void fail_case_on_error(Result& result, const Step& step) {
  try {
    step();
  } catch (const std::exception& error) {
    result.status = Status::failed;
    result.reason = error.what();
  }
}

/// The ranks' figures are those of the sample nearest the median, so that they add up to it.
void describe_ranks(Result& result, std::span<const RankedSample> samples) {
  const double median = result.seconds.value_or(0);
  std::vector<RankFigures> ranks =
      std::ranges::min_element(samples, {}, [&](const RankedSample& sample) {
        return std::abs(sample.seconds - median);
      })->ranks;
  if (ranks.size() == 1) {
    RankFigures& alone = ranks.front();
    alone.share = 1;
    alone.bytes_sent = alone.bytes_sent.value_or(0);
  }
  result.bytes_sent = 0;
  for (std::size_t rank = 0; rank < ranks.size(); ++rank) {
    ranks[rank].peak_bytes = result.ranks[rank].peak_bytes;
    const Figure sent = ranks[rank].bytes_sent;
    result.bytes_sent = result.bytes_sent && sent ? *result.bytes_sent + *sent : Figure();
  }
  result.ranks = std::move(ranks);
}

}  // namespace

std::vector<Result> run_contest(Dispatcher& dispatcher, std::span<const Trial> trials,
                                const std::function<void()>& between_steps) {
  std::vector<Result> results;
  std::vector<Entrant> entrants;
  std::vector<std::size_t> slots;  // of the entrants
  for (const Trial& trial : trials) {
    between_steps();
    Prepared prepared = dispatcher.prepare(results.size(), trial);
    if (prepared.result.status == Status::ok) {
      entrants.push_back({trial.effort, prepared.first_call_seconds});
      slots.push_back(results.size());
    }
    results.push_back(std::move(prepared.result));
  }

  std::vector<std::vector<RankedSample>> taken(entrants.size());
  run_rounds(entrants, [&](std::size_t entrant, std::int64_t warm_up, std::int64_t calls) {
    between_steps();
    std::optional<double> slowest;
    fail_case_on_error(results[slots[entrant]], [&] {
      RankedSample sample{.ranks = dispatcher.sample(slots[entrant], warm_up, calls)};
      for (const RankFigures& rank : sample.ranks) {
        sample.seconds = std::max(sample.seconds, rank.seconds.value_or(0));
      }
      slowest = taken[entrant].emplace_back(std::move(sample)).seconds;
    });
    return slowest;
  });

  const bool counting = has_hardware_counters();
  for (std::size_t index = 0; index < entrants.size(); ++index) {
    Result& result = results[slots[index]];
    Entrant& entrant = entrants[index];
    if (result.status != Status::ok) continue;
    between_steps();
    fail_case_on_error(result, [&] {
      if (counting) dispatcher.count_events(slots[index], entrant.calls, result);
      if (is_traced(trials[slots[index]])) dispatcher.count_integers(slots[index], result);
    });
    if (result.status != Status::ok) continue;
    result.samples = std::move(entrant.samples);
    result.iterations = entrant.calls;
    summarise_samples(result);
    describe_ranks(result, std::span(taken[index]).last(result.samples.size()));
  }
  dispatcher.clear();
  return results;
}

}  // namespace prismfft::harness
