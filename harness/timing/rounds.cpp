#include "harness/timing/rounds.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "harness/store/statistics.hpp"

namespace prismfft::harness {
namespace {

// Fewer samples can agree by chance.
constexpr std::size_t kSamplesBeforeTight = 10;
// In a call this long, refilling the caches is lost in the noise.
constexpr double kNoWarmUpSeconds = 0.25;

/// The entrant before this one has taken the caches, and may have changed the clock rate.
std::int64_t warm_up_calls(std::int64_t calls, double call_seconds) {
  return call_seconds >= kNoWarmUpSeconds ? 0 : 1 + calls / 4;
}

bool calibrate_entrant(Entrant& entrant, std::size_t index, const Sampler& sample) {
  const double target = entrant.effort.sample_seconds;
  // The fastest time yet, since a stall would otherwise make every sample too short.
  double fastest = entrant.first_call_seconds;
  const auto calls_needed = [&] {
    return std::llround(std::ceil(target / std::max(fastest, 1e-10)));
  };
  do {
    entrant.calls = std::min<std::int64_t>(calls_needed(), entrant.calls * 100);
    const auto seconds = sample(index, warm_up_calls(entrant.calls, fastest), entrant.calls);
    if (!seconds) return false;
    fastest = std::min(fastest, *seconds);
  } while (calls_needed() > 2 * entrant.calls);
  entrant.calls = calls_needed();
  return true;
}

bool is_spent(const Entrant& entrant) {
  const auto count = std::ssize(entrant.samples);
  // Short calls are charged alike, so that entrants with one budget take the very same rounds.
  double seconds = 0;
  for (const double call : entrant.samples)
    seconds += std::max(call, entrant.effort.sample_seconds);
  return count >= entrant.effort.max_samples ||
         (count >= entrant.effort.min_samples && seconds >= entrant.effort.budget_seconds);
}

bool is_tight(const Entrant& entrant) {
  if (entrant.samples.size() <
      std::max<std::size_t>(kSamplesBeforeTight, entrant.effort.min_samples)) {
    return false;
  }
  const MedianInterval interval = median_interval(entrant.samples);
  return interval.high - interval.low < 2 * entrant.effort.precision * interval.median;
}

}  // namespace

void run_rounds(std::span<Entrant> entrants, const Sampler& sample) {
  std::vector<std::size_t> active;
  for (std::size_t index = 0; index < entrants.size(); ++index) {
    if (calibrate_entrant(entrants[index], index, sample)) active.push_back(index);
  }
  if (active.empty()) return;
  std::mt19937_64 order(entrants.front().effort.seed);
  while (
      !std::ranges::all_of(active, [&](std::size_t index) { return is_tight(entrants[index]); })) {
    std::ranges::shuffle(active, order);
    std::vector<std::size_t> going_on;
    for (const std::size_t index : active) {
      Entrant& entrant = entrants[index];
      const double last =
          entrant.samples.empty() ? entrant.first_call_seconds : entrant.samples.back();
      // A stalled sample must not switch off the warm-up of short calls.
      const auto seconds =
          sample(index, warm_up_calls(entrant.calls, entrant.calls > 1 ? 0 : last), entrant.calls);
      if (!seconds) continue;
      entrant.samples.push_back(*seconds);
      if (!is_spent(entrant)) going_on.push_back(index);
    }
    active = std::move(going_on);
  }
}

}  // namespace prismfft::harness
