#include "harness/measure/bench.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <optional>
#include <stdexcept>

#include "harness/measure/agenda.hpp"
#include "harness/measure/contest.hpp"
#include "harness/measure/static_figures.hpp"
#include "harness/peers/peers.hpp"
#include "harness/store/show.hpp"
#include "harness/timing/stopwatch.hpp"
#include "parallel/runtime/agreement.hpp"
#include "support/text.hpp"

namespace prismfft::harness {
namespace {

using ItemState = AgendaItem::State;

RunInfo describe_launch(const Sweep& sweep, const parallel::Survey& survey,
                        const BenchRequest& request) {
  RunInfo info{.sweep_name = sweep.name, .sweep_text = sweep.text, .platform = this_platform()};
  const auto set = [](support::Record& record, std::string_view name, support::Value value) {
    std::erase_if(record, [&](const support::Field& field) { return field.name == name; });
    record.push_back({std::string(name), std::move(value)});
  };
  std::vector<std::string> bindings;
  bindings.reserve(survey.places.size());
  for (const parallel::RankPlace& place : survey.places) {
    bindings.push_back(fmt::format("{}:{}", place.host, place.binding));
  }
  const auto ranks = static_cast<int>(survey.places.size());
  set(info.platform, "nodes", std::int64_t{survey.nodes(ranks)});
  set(info.platform, "ranks", std::int64_t{ranks});
  set(info.platform, "binding", support::joined(bindings, " "));

  for (const auto& [name, value] : request.build.named) set(info.build, name, std::string(value));
  set(info.build, "mpi", parallel::mpi_version());
  const auto note_peer = [&](const Peer& peer) {
    const auto names_it = [&](const Block& block) {
      return std::ranges::count(block.algorithms, peer.name) > 0;
    };
    if (std::ranges::none_of(sweep.blocks, names_it)) return;
    for (const support::Field& fact : peer.describe()) set(info.build, fact.name, fact.value);
  };
  for (const Peer& peer : request.peers) {
    try {
      note_peer(peer);
    } catch (const std::invalid_argument& absence) {
      request.on_warning(fmt::format("{} is skipped: {}", peer.name, absence.what()));
    }
  }
  for (const Library& library : sweep.libraries) {
    try {
      note_peer(peer_of(library));
    } catch (const std::invalid_argument& fault) {
      throw std::invalid_argument(
          fmt::format("{}: library '{}': {}", library.place, library.name, fault.what()));
    }
  }
  return info;
}

void warn_of_launch(const std::vector<Heat>& heats, const parallel::Survey& survey,
                    const BenchRequest& request) {
  int most_ranks = 1;
  int most_threads = 1;
  std::size_t crowded = 0;
  for (const Heat& heat : heats) {
    for (const AgendaItem& item : heat) {
      const Case& what = item.trial.what;
      most_ranks = std::max(most_ranks, what.ranks);
      if (item.state != ItemState::planned) continue;
      most_threads = std::max(most_threads, what.threads);
      crowded += survey.oversubscribed(what.ranks, what.threads) ? 1 : 0;
    }
  }
  if (most_ranks > std::ssize(survey.places)) {
    request.on_warning(fmt::format(
        "cases on more ranks than this launch's {} are skipped; mpirun -n {} runs them all",
        survey.places.size(), most_ranks));
  }
  if (const std::string warning = survey.binding_warning(most_threads); !warning.empty()) {
    request.on_warning(warning);
  }
  if (crowded > 0) {
    request.on_warning(
        fmt::format("cases with more threads and ranks than cores ({} here) are "
                    "marked oversubscribed, and the selector ignores them",
                    crowded));
  }
}

support::Record agenda_record(const AgendaItem& item) {
  const Case& what = item.trial.what;
  const bool planned = item.state == ItemState::planned;
  const bool ruled_out = item.state == ItemState::ruled_out;
  return {{"block", what.block},
          {"case", label_of(what)},
          {"status", text_value(planned     ? "planned"
                                : ruled_out ? status_name(item.status)
                                            : "done")},
          {"estimated_seconds", planned ? support::Value(item.seconds) : support::Value()},
          {"reason", text_value(ruled_out ? item.reason : "")}};
}

BenchOutcome list_agenda(const std::vector<Heat>& heats) {
  BenchOutcome outcome;
  for (const Heat& heat : heats) {
    for (const AgendaItem& item : heat) outcome.agenda.push_back(agenda_record(item));
    outcome.planned += std::ranges::count(heat, ItemState::planned, &AgendaItem::state);
    outcome.forecast_seconds += seconds_of(heat);
  }
  return outcome;
}

std::string heat_title(const Case& what) {
  if (what.is_batch()) return what.analysis;
  return label_of(what.problem) + (what.inverse ? " inverse" : "");
}

/// Works through the agenda on rank 0.
class Director {
 public:
  Director(Dispatcher& dispatcher, ResultWriter& writer, const parallel::Survey& survey,
           const BenchRequest& request)
      : dispatcher_(dispatcher),
        writer_(writer),
        survey_(survey),
        request_(request),
        figures_(request.build.algorithms) {}

  BenchOutcome run(const std::vector<Heat>& heats) {
    for (const Heat& heat : heats) {
      progress_.cases += heat.size();
      forecast_left_ += seconds_of(heat);
    }
    for (const Heat& heat : heats) run_heat(heat);
    save([&] {
      writer_.add(unsaved_);
      unsaved_.clear();
      writer_.finish();
    });
    outcome_.run.info = writer_.run().info;
    if (!writer_.run().results.empty()) outcome_.run.file = writer_.run().file;
    outcome_.faults = std::ranges::count_if(outcome_.run.results, is_fault);
    return std::move(outcome_);
  }

 private:
  static bool is_fault(const Result& result) {
    return result.status == Status::wrong || result.status == Status::failed;
  }

  void save(const std::function<void()>& write) const {
    try {
      write();
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(
          fmt::format("{}; {} of {} cases are saved, and --resume measures the rest", error.what(),
                      outcome_.run.results.size() - unsaved_.size(), progress_.cases));
    }
  }

  std::vector<Result> measure(const Heat& heat) {
    std::vector<Trial> trials;
    for (const AgendaItem& item : heat) {
      if (item.state == ItemState::planned) trials.push_back(item.trial);
    }
    if (trials.empty()) return {};
    progress_.now = heat_title(heat.front().trial.what);
    // The forecast is corrected by how it has fared so far.
    const double pace = (watch_.seconds() + 1) / (forecast_done_ + 1);
    const double forecast = seconds_of(heat);
    const Stopwatch in_heat;
    std::vector<Result> results = run_contest(dispatcher_, trials, [&] {
      progress_.elapsed_seconds = watch_.seconds();
      progress_.seconds_left = forecast_left_ * pace - std::min(in_heat.seconds(), forecast * pace);
      request_.on_progress(progress_);
    });
    forecast_done_ += forecast;
    forecast_left_ -= forecast;
    for (Result& result : results) {
      result.oversubscribed = survey_.oversubscribed(result.what.ranks, result.what.threads);
      figures_.add_to(result);
      if (is_fault(result)) {
        request_.on_warning(fmt::format("{}: {}: {}", label_of(result.what),
                                        status_name(result.status), result.reason));
      }
    }
    return results;
  }

  void run_heat(const Heat& heat) {
    std::vector<Result> measured = measure(heat);
    auto next = measured.begin();
    for (const AgendaItem& item : heat) {
      if (item.state == ItemState::done_earlier) {
        outcome_.run.results.push_back(*writer_.earlier(item.trial.what));
        ++outcome_.resumed;
        continue;
      }
      unsaved_.push_back(item.state == ItemState::planned
                             ? std::move(*next++)
                             : Result{item.trial.what, item.status, item.reason});
      unsaved_.back().inputs_stamp = item.inputs_stamp;
      outcome_.run.results.push_back(unsaved_.back());
    }
    progress_.done += heat.size();
    // Cases that were only ruled out cost nothing to lose, so they wait for the next save.
    if (measured.empty()) return;
    save([&] { writer_.add(unsaved_); });
    unsaved_.clear();
  }

  Dispatcher& dispatcher_;
  ResultWriter& writer_;
  const parallel::Survey& survey_;
  const BenchRequest& request_;
  StaticFigures figures_;
  Stopwatch watch_;
  double forecast_done_ = 0;
  double forecast_left_ = 0;
  BenchProgress progress_;
  std::vector<Result> unsaved_;
  BenchOutcome outcome_;
};

BenchOutcome direct_bench(MPI_Comm comm, const parallel::Survey& survey,
                          const BenchRequest& request) {
  Dispatcher dispatcher(comm, request.peers);
  Sweep sweep = read_sweep(request.sweep);
  if (!request.blocks.empty()) keep_blocks(sweep, request.blocks);
  std::ranges::for_each(sweep.warnings, request.on_warning);

  std::vector<Trial> trials = expand_sweep(sweep, resources_of(survey));

  RunInfo info = describe_launch(sweep, survey, request);
  std::optional<ResultWriter> writer;
  if (!request.dry_run || (request.resume && std::filesystem::exists(request.folder))) {
    writer.emplace(request.folder, std::move(info), request.resume);
    std::ranges::for_each(writer->bad_files(), request.on_bad_file);
    std::ranges::for_each(writer->warnings(), request.on_warning);
  }
  const std::vector<Heat> heats =
      draw_agenda(std::move(trials), survey, request.peers, writer ? &*writer : nullptr);
  warn_of_launch(heats, survey, request);
  if (request.dry_run || !writer) return list_agenda(heats);
  return Director(dispatcher, *writer, survey, request).run(heats);
}

}  // namespace

BenchOutcome run_bench(MPI_Comm comm, const BenchRequest& request) {
  const parallel::Communicator own = parallel::Communicator::duplicate(comm);
  const parallel::Survey survey = parallel::survey(own.get());
  BenchOutcome outcome;
  parallel::agree(own.get(), [&] {
    if (parallel::rank_in(own.get()) == 0) {
      outcome = direct_bench(own.get(), survey, request);
    } else {
      follow_orders(own.get(), request.peers);
    }
  });
  return outcome;
}

}  // namespace prismfft::harness
