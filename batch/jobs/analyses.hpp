// The analyses that a [[batch]] block of a sweep can name. Each has a <name>_job.hpp in this
// folder, which its command uses too, and a row in analyses.cpp.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "batch/engine/job.hpp"

namespace prismfft::batch {

struct BatchAnalysis {
  std::string name;
  std::vector<std::string> methods;  ///< at least one; the first is the default
  /// The job with one of `methods` and otherwise default settings.
  BatchJob (*make_job)(const std::string& method);
};

std::vector<BatchAnalysis> batch_analyses();

/// Names may be in any letter case, and an empty `method` is the default. Throws
/// std::invalid_argument with the valid choices. Run the job with run_batch.
BatchJob make_batch_job(std::string_view analysis, std::string_view method = {});

}  // namespace prismfft::batch
