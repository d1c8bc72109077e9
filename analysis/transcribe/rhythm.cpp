#include "analysis/transcribe/rhythm.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/audio/estimates.hpp"

namespace prismfft::transcribe {
namespace {

constexpr double kTempoStep = 0.02;  // between the tempos tried, as a logarithm
constexpr int kMostTempoSteps = 3;   // from one note to the next
constexpr double kUsualTempo = 115;

/// The negative log of how common an interval of this many sixteenths is, from and to these places
/// in the beat.
double interval_cost(std::int64_t length, int from, int to, int beat) {
  constexpr std::array<double, 9> kShort{0, 2.2, 1.35, 3.2, 1.1, 4.5, 2.9, 4.8, 2.1};
  double cost = length < std::ssize(kShort) ? kShort[length] : length % 4 == 0 ? 3.4 : 4.4;
  if (beat == 6 && length % 6 == 0) cost -= 1.3;
  // Leaving the beat is a choice that the interval has paid for; failing to return is syncopation.
  if (to != 0 && from + length > beat) cost += (to % 2 == 1 ? 2 : 0) + (from != 0 ? 1.2 : 0);
  if (from % 2 == 1) cost += length == 1 ? -1.8 : 1;
  if (from != 0 && from % 2 == 0 && to == 0 && length == 2) cost -= 0.1;
  return cost;
}

struct Reckoning {
  double cost = 0;
  std::vector<std::int64_t> starts{};
  std::vector<double> sixteenths{};  ///< seconds, at each note
};

/// The whole number of sixteenths nearest to `exact` that leads from one place to another.
std::int64_t length_between(double exact, int from, int to, int beat) {
  const int least = (to - from + beat - 1) % beat + 1;
  return least + beat * std::max<std::int64_t>(0, std::llround((exact - least) / beat));
}

/// Viterbi over the tempo and the place in the beat, for a player whose timing errs by `looseness`
/// seconds. `tempo_costs` are paid at every note.
Reckoning reckon(std::span<const PlayedNote> notes, std::span<const double> sixteenths,
                 std::span<const double> tempo_costs, int beat, double looseness) {
  const int tempos = static_cast<int>(sixteenths.size());
  const int states = tempos * beat;
  std::vector<double> totals(states), next(states);
  for (int state = 0; state < states; ++state) {
    const int place = state % beat;
    totals[state] = 6 * tempo_costs[state / beat] + (place == 0 ? 0 : 2 + place % 2);
  }
  std::vector<std::int16_t> came_from(notes.size() * states);
  for (std::size_t n = 1; n < notes.size(); ++n) {
    const double interval = notes[n].onset - notes[n - 1].onset;
    const double sigma = looseness * (1 + 0.6 * interval);
    const double spread_cost = std::log(sigma);
    std::ranges::fill(next, 1e300);
    for (int tempo = 0; tempo < tempos; ++tempo) {
      for (int from = 0; from < beat; ++from) {
        std::pair<double, int> best{1e300, 0};
        for (int last = std::max(0, tempo - kMostTempoSteps);
             last <= std::min(tempos - 1, tempo + kMostTempoSteps); ++last) {
          best = std::min(best, {totals[last * beat + from] + 1.2 * std::abs(last - tempo),
                                 last * beat + from});
        }
        for (int to = 0; to < beat; ++to) {
          const std::int64_t length = length_between(interval / sixteenths[tempo], from, to, beat);
          const double error = (interval - length * sixteenths[tempo]) / sigma;
          const double total = best.first + 4 * std::log1p(error * error / 7) + spread_cost +
                               interval_cost(length, from, to, beat) + tempo_costs[tempo];
          if (total >= next[tempo * beat + to]) continue;
          next[tempo * beat + to] = total;
          came_from[n * states + tempo * beat + to] = static_cast<std::int16_t>(best.second);
        }
      }
    }
    std::swap(totals, next);
  }

  std::vector<int> path(notes.size(),
                        static_cast<int>(std::ranges::min_element(totals) - totals.begin()));
  for (std::size_t n = notes.size() - 1; n > 0; --n) path[n - 1] = came_from[n * states + path[n]];
  Reckoning result{totals[path.back()], {path[0] % beat}, {sixteenths[path[0] / beat]}};
  for (std::size_t n = 1; n < notes.size(); ++n) {
    result.sixteenths.push_back(sixteenths[path[n] / beat]);
    const double exact = (notes[n].onset - notes[n - 1].onset) / result.sixteenths.back();
    result.starts.push_back(result.starts.back() +
                            length_between(exact, path[n - 1] % beat, path[n] % beat, beat));
  }
  return result;
}

/// The written length of a note that sounded for `sounded` sixteenths. Players leave a gap before
/// the next note that is no rest: `held` is the share of a note that this one usually sounds.
std::int64_t written_length(double sounded, std::int64_t start, std::optional<std::int64_t> room,
                            double held, int beat) {
  const auto cost_of = [&](std::int64_t length) {
    const double least = held * length;
    const double most = length - (1 - held) * std::min<std::int64_t>(length, 4);
    const double miss =
        (sounded - std::clamp(sounded, std::min(least, most), most)) / (0.35 + 0.06 * length);
    const std::int64_t place = (start + length) % beat;
    const double rest = length == room ? 0 : place == 0 ? 0.7 : place % 2 == 0 ? 1.5 : 2.7;
    return miss * miss / 2 + (room ? rest : 2 * rest);
  };
  const auto longest = static_cast<std::int64_t>(sounded / held) + 4;
  std::int64_t best = 1;
  for (std::int64_t length = 2; length <= std::min(room.value_or(longest), longest); ++length) {
    if (cost_of(length) < cost_of(best)) best = length;
  }
  return best;
}

}  // namespace

Rhythm quantise(std::span<const PlayedNote> notes, std::optional<double> tempo, int beat) {
  std::vector<double> sixteenths, tempo_costs;
  for (int step = tempo ? -8 : -48; step <= (tempo ? 8 : 36); ++step) {
    const double away = step * kTempoStep;
    sixteenths.push_back(15 / tempo.value_or(kUsualTempo) / std::exp(away));
    tempo_costs.push_back(away * away * (tempo ? 40 : 0.45));
  }
  Reckoning best = reckon(notes, sixteenths, tempo_costs, beat, 0.008);
  if (Reckoning loose = reckon(notes, sixteenths, tempo_costs, beat, 0.025);
      loose.cost < best.cost) {
    best = std::move(loose);
  }

  std::vector<double> shares;
  for (std::size_t n = 0; n + 1 < notes.size(); ++n) {
    shares.push_back((notes[n].offset - notes[n].onset) /
                     std::max(1e-3, notes[n + 1].onset - notes[n].onset));
  }
  const double held = shares.empty() ? 1 : std::clamp(audio::partition_median(shares), 0.7, 1.0);
  Rhythm rhythm{tempo.value_or(15 / best.sixteenths.front())};
  for (std::size_t n = 0; n < notes.size(); ++n) {
    std::optional<std::int64_t> room;
    if (n + 1 < notes.size()) room = best.starts[n + 1] - best.starts[n];
    const double sounded = (notes[n].offset - notes[n].onset) / best.sixteenths[n];
    rhythm.notes.push_back(
        {best.starts[n], written_length(sounded, best.starts[n], room, held, beat), notes[n].midi});
  }
  if (!tempo && notes.size() > 1) {
    rhythm.tempo = 15.0 * (best.starts.back() - best.starts.front()) /
                   std::max(1e-3, notes.back().onset - notes.front().onset);
  }
  if (!tempo) rhythm.tempo = std::round(std::clamp(rhythm.tempo, 20.0, 400.0));
  return rhythm;
}

}  // namespace prismfft::transcribe
