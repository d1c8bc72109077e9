#include "harness/selector/knowledge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "harness/selector/tuner.hpp"
#include "harness/store/reader.hpp"
#include "harness/store/writer.hpp"
#include "parallel/topology/platform.hpp"

namespace prismfft::harness::selection {

Knowledge::Knowledge(std::vector<std::filesystem::path> paths) : sources(std::move(paths)) {
  const parallel::Platform here = parallel::detect_platform();
  platform = platform_record(here);
  cores = std::max(here.bound_cores, 1);
  if (here.cpu_quota > 0) cores = std::clamp(static_cast<int>(here.cpu_quota), 1, cores);

  LoadedRuns loaded = load_runs(sources);
  evidence = std::make_unique<const Evidence>(loaded.runs, platform);
  notes = evidence->mismatches();
  if (loaded.problems.empty() && loaded.runs.empty()) {
    notes.push_back(fmt::format("'{}' holds no result files", sources.front().string()));
  }
  // Having no results yet is no fault: the default serves.
  std::error_code error;
  const bool missing = !std::filesystem::exists(sources.front(), error) && !error;
  (missing ? notes : bad_files) = std::move(loaded.problems);
}

std::vector<std::filesystem::path> tune_and_store(const Knowledge& knowledge, const Query& query,
                                                  double budget_seconds) {
  const Query whole = completed(query);
  if (!(budget_seconds > 0) || !std::isfinite(budget_seconds)) {
    throw std::invalid_argument(
        fmt::format("a tuning budget is a positive number of seconds, not {}", budget_seconds));
  }
  std::vector<std::filesystem::path> sources = knowledge.sources;
  const bool named_a_file = std::filesystem::is_regular_file(sources.front());
  ResultWriter writer(
      named_a_file ? std::filesystem::absolute(sources.front()).parent_path() : sources.front(),
      {.sweep_name = "tune",
       .sweep_text = fmt::format("# Tuned on the spot: {}, up to {} threads, {} s\n",
                                 query_text(whole), query.threads, budget_seconds),
       .platform = knowledge.platform,
       .build = {{"compiler", std::string(__VERSION__)}}});
  writer.add(tune_work(work_of(whole), std::min(query.threads, knowledge.cores), budget_seconds));
  writer.finish();
  if (writer.run().results.empty()) return {};
  if (named_a_file) sources.push_back(writer.run().file);
  return sources;
}

}  // namespace prismfft::harness::selection
