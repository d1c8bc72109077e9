#include "harness/measure/agenda.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <stdexcept>

#include "fft/plan/algorithm_table.hpp"
#include "fft/plan/limits.hpp"
#include "harness/measure/batch_inputs.hpp"
#include "harness/measure/case_threads.hpp"
#include "harness/measure/forecast.hpp"
#include "harness/peers/peers.hpp"

namespace prismfft::harness {
namespace {

// Bounds the MPI windows and communicators that are open at once.
constexpr std::size_t kMostInHeat = 100;
// Bounds what a killed job loses, so that even jobs with a short time limit get through a sweep.
constexpr double kLongestHeatSeconds = 600;

double bytes_on_first_node(const Case& what, const parallel::Survey& survey) {
  return forecast_bytes(what) / (what.mode == Mode::distributed ? survey.nodes(what.ranks) : 1);
}

/// In distributed mode the ranks of a node share its memory, but each has a `ulimit` of its own.
void require_room_for_case(const Case& what, const parallel::Survey& survey) {
  if (what.mode != Mode::distributed)
    return detail::require_memory(forecast_bytes(what), "this case");
  detail::require_memory(forecast_bytes(what) / what.ranks, "each rank of this case",
                         "use a smaller size, or more ranks");
  const double needed = bytes_on_first_node(what, survey);
  const auto there = static_cast<double>(detail::tightest_memory_pool().bytes);
  if (needed <= there) return;
  throw std::length_error(
      fmt::format("this case needs about {} of memory on a node, which has {}; use a smaller size, "
                  "or more nodes",
                  detail::memory_text(needed), detail::memory_text(there)));
}

/// Throws std::logic_error, which is the base of both kinds of refusal.
void require_runnable(const Trial& trial, const parallel::Survey& survey,
                      std::span<const Peer> peers) {
  const Case& what = trial.what;
  if (what.ranks > std::ssize(survey.places)) {
    throw std::invalid_argument(fmt::format("needs mpirun -n {}; this launch has {} rank{}",
                                            what.ranks, survey.places.size(),
                                            survey.places.size() == 1 ? "" : "s"));
  }
  if (what.is_batch()) return;
  const Problem& problem = what.problem;
  require_case_threads(what);
  if (problem.kind == Kind::dct1 && std::ranges::min(lengths_of(problem)) == 1) {
    throw std::invalid_argument("dct1 needs at least 2 points along each axis");
  }
  if (uses_ranks(what.mode) && (problem.kind != Kind::fourier || !as_batch(problem))) {
    throw std::invalid_argument("other axes and kinds run in modes sequential and openmp");
  }
  const std::optional<Algorithm> algorithm = own_algorithm(what);
  if (!algorithm) {
    peer_for(trial, peers).require_fit(what);
  } else if (problem.kind == Kind::fourier && !is_four_step(what)) {
    // Other kinds, and a line that is spread over ranks, give the algorithm other lengths.
    for (const std::size_t size : lengths_of(problem)) detail::entry_for(*algorithm, size);
  }
  const bool cuts_line = what.ranks > 1 && what.mode != Mode::shared && is_one_line(problem);
  if (cuts_line && !what.recipe.empty()) {
    throw std::invalid_argument("a radix schedule is for a whole line, which this mode cuts up");
  }
  if (trial.layout != Layout::out_of_place && what.mode != Mode::sequential) {
    throw std::invalid_argument("in-place and unaligned calls are timed in sequential mode only");
  }
  if (trial.layout == Layout::in_place && is_real(problem.type) && problem.kind == Kind::fourier &&
      !is_one_line(problem)) {
    throw std::invalid_argument("real input is in place only for a single 1-D transform");
  }
  require_room_for_case(what, survey);
}

AgendaItem screen_trial(Trial trial, const parallel::Survey& survey, std::span<const Peer> peers,
                        Forecast& forecast) {
  AgendaItem item{std::move(trial), AgendaItem::State::ruled_out, Status::skipped};
  try {
    require_runnable(item.trial, survey, peers);
  } catch (const std::logic_error& refusal) {
    item.reason = refusal.what();
    return item;
  }
  // A call cannot be interrupted, so one that would take far too long must not begin.
  const double call = forecast.call_seconds(item.trial);
  const Effort& effort = item.trial.effort;
  if (call > 2 * effort.max_call_seconds) {
    item.status = Status::too_slow;
    item.reason =
        fmt::format("a call would take about {:.3g} s; {}", call, call_limit_phrase(effort));
    return item;
  }
  item.state = AgendaItem::State::planned;
  item.status = Status::ok;
  item.seconds = forecast.case_seconds(item.trial);
  return item;
}

/// Whether the earlier run has no proper figure, and this one may do better.
bool is_worth_redoing(const Result& earlier, const AgendaItem& item,
                      const parallel::Survey& survey) {
  if (earlier.inputs_stamp != item.inputs_stamp && earlier.status == Status::ok) return true;
  if (item.state != AgendaItem::State::planned) return false;
  const Case& what = item.trial.what;
  if (earlier.status == Status::too_slow && earlier.inputs_stamp == item.inputs_stamp) {
    const bool never_began = earlier.ranks.empty();
    return never_began || !earlier.reason.ends_with(call_limit_phrase(item.trial.effort));
  }
  return (earlier.status != Status::ok && earlier.status != Status::wrong) ||
         (earlier.oversubscribed && !survey.oversubscribed(what.ranks, what.threads));
}

}  // namespace

Resources resources_of(const parallel::Survey& survey) {
  const parallel::RankPlace& first = survey.places.front();
  Resources resources{.ranks = static_cast<int>(survey.places.size()), .node_ranks = 0};
  std::set<int> cpus;
  for (const parallel::RankPlace& place : survey.places) {
    if (place.node != first.node) continue;
    ++resources.node_ranks;
    cpus.insert(place.cpus.begin(), place.cpus.end());
  }
  double cores =
      static_cast<double>(cpus.size()) * first.cores / std::max<std::size_t>(1, first.cpus.size());
  if (first.cpu_quota > 0) cores = std::min(cores, first.cpu_quota);
  resources.node_cores = std::max(1, static_cast<int>(cores));
  return resources;
}

std::vector<Heat> draw_agenda(std::vector<Trial> trials, const parallel::Survey& survey,
                              std::span<const Peer> peers, const ResultWriter* resumed) {
  const double room = static_cast<double>(detail::usable_memory_bytes()) / 2;
  Forecast forecast;
  std::map<std::pair<std::string, std::string>, std::string> stamps;
  std::vector<Heat> heats;
  double bytes = 0;
  double seconds = 0;
  std::size_t entered = 0;
  for (Trial& trial : trials) {
    AgendaItem item = screen_trial(std::move(trial), survey, peers, forecast);
    if (item.trial.what.is_batch()) {
      const auto [stamp, is_new] =
          stamps.try_emplace({item.trial.what.analysis, item.trial.input_path});
      if (is_new) stamp->second = stamp_inputs(item.trial);
      item.inputs_stamp = stamp->second;
    }
    const Result* earlier = resumed != nullptr ? resumed->earlier(item.trial.what) : nullptr;
    if (earlier != nullptr && !is_worth_redoing(*earlier, item, survey)) {
      item.state = AgendaItem::State::done_earlier;
    }
    const bool planned = item.state == AgendaItem::State::planned;
    const double needs = planned ? bytes_on_first_node(item.trial.what, survey) : 0;
    const bool full = planned && entered > 0 &&
                      (entered == kMostInHeat || bytes + needs > room ||
                       seconds + item.seconds > kLongestHeatSeconds);
    if (heats.empty() || full || heats.back().front().trial.contest != item.trial.contest) {
      heats.emplace_back();
      bytes = seconds = 0;
      entered = 0;
    }
    bytes += needs;
    seconds += planned ? item.seconds : 0;
    entered += planned ? 1 : 0;
    heats.back().push_back(std::move(item));
  }
  return heats;
}

double seconds_of(const Heat& heat) {
  double seconds = 0;
  for (const AgendaItem& item : heat) {
    if (item.state == AgendaItem::State::planned) seconds += item.seconds;
  }
  return seconds;
}

}  // namespace prismfft::harness
