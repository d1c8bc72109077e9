#include "batch/jobs/analyses.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "batch/formants/formants_job.hpp"
#include "batch/scenic/scenic_job.hpp"
#include "batch/sound/chords_job.hpp"
#include "batch/sound/notes_job.hpp"
#include "batch/sound/transcribe_job.hpp"
#include "support/text.hpp"

namespace prismfft::batch {
namespace {

std::size_t index_of_batch_name(std::string_view kind, std::string_view name,
                                const std::vector<std::string>& names) {
  const auto found = std::ranges::find(names, support::lower_case(name));
  if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
  throw std::invalid_argument(
      fmt::format("unknown {} '{}'; choose from {}", kind, name, support::joined(names)));
}

}  // namespace

std::vector<BatchAnalysis> batch_analyses() {
  std::vector<BatchAnalysis> analyses;
  analyses.push_back(notes_analysis());
  analyses.push_back(chords_analysis());
  analyses.push_back(formants_analysis());
  analyses.push_back(transcribe_analysis());
  analyses.push_back({"scenic", {"default"}, [](const std::string&) { return scenic_job({}); }});
  return analyses;
}

BatchJob make_batch_job(std::string_view analysis, std::string_view method) {
  const auto analyses = batch_analyses();
  std::vector<std::string> names(analyses.size());
  std::ranges::transform(analyses, names.begin(), &BatchAnalysis::name);
  const auto& found = analyses[index_of_batch_name("analysis", analysis, names)];
  const std::size_t chosen =
      method.empty() ? 0 : index_of_batch_name(found.name + " method", method, found.methods);
  return found.make_job(found.methods[chosen]);
}

}  // namespace prismfft::batch
