#include "harness/measure/batch_inputs.hpp"

#include <fmt/core.h>

#include <exception>
#include <functional>

#include "batch/jobs/analyses.hpp"

namespace prismfft::harness {

std::vector<batch::ListedFile> list_inputs(const Trial& trial) {
  const batch::BatchJob job = batch::make_batch_job(trial.what.analysis, trial.what.method);
  return batch::Listing({trial.input_path}, job.extensions, {}, [](const std::string&) {}).files();
}

std::string stamp_inputs(const Trial& trial) {
  std::string listed;
  try {
    for (const batch::ListedFile& file : list_inputs(trial)) {
      listed +=
          fmt::format("{} {} {}\n", file.relative_name, file.stamp.bytes, file.stamp.modified);
    }
  } catch (const std::exception&) {
    return "";  // the case will fail, and its row will say why
  }
  return fmt::format("{:016x}", std::hash<std::string>()(listed));
}

}  // namespace prismfft::harness
