#include "harness/peers/fftw_candidate.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <stdexcept>

#include "harness/timing/stopwatch.hpp"
#include "support/output_file.hpp"

namespace prismfft::harness {

FftwCandidate::FftwCandidate(const FftwLibrary& library, const Case& what)
    : library_(library),
      plan_(nullptr, library.function<void(void*)>("destroy_plan")),
      execute_(library.function<void(void*)>("execute")),
      threads_(what.threads) {
  facts_.unscaled_inverse = true;
  library_.use_threads(threads_);
}

/// Measuring a large plan takes minutes, so a user may keep what FFTW has learnt between runs.
std::filesystem::path FftwCandidate::recall_wisdom(const FftwPlanning& planning) {
  const char* folder = std::getenv("PRISMFFT_FFTW_WISDOM");
  if (folder == nullptr || *folder == '\0' || !library_.has("import_wisdom_from_filename")) {
    return {};
  }
  std::filesystem::create_directories(folder);
  std::filesystem::path file =
      std::filesystem::path(folder) / fmt::format("{}{}{}.wisdom", planning.wisdom_prefix,
                                                  library_.single() ? "float" : "double",
                                                  library_.has_started_mpi() ? "-with-mpi" : "");
  if (library_.function<int(const char*)>("import_wisdom_from_filename")(file.c_str()) != 0) {
    facts_.ran += " with stored wisdom";
  } else if (std::filesystem::exists(file)) {
    throw std::runtime_error(
        fmt::format("{} is not wisdom of '{}'; remove it, or use another folder", file.string(),
                    library_.path()));
  }
  return file;
}

void FftwCandidate::make_plan(const Trial& trial, const FftwPlanning& planning,
                              const std::function<void*()>& planner) {
  constexpr double kNoTimeLimit = -1;
  const bool limited =
      planning.measures && trial.effort.max_planning_seconds > 0 && library_.has("set_timelimit");
  const double limit = limited ? trial.effort.max_planning_seconds : kNoTimeLimit;
  if (library_.has("set_timelimit")) library_.function<void(double)>("set_timelimit")(limit);
  facts_.ran = planning.measures ? "FFTW_MEASURE" : "FFTW_ESTIMATE";
  std::filesystem::path wisdom;
  if (planning.measures && trial.what.mode != Mode::distributed) wisdom = recall_wisdom(planning);

  const Stopwatch watch;
  plan_.reset(planner());
  // Out of time, FFTW drops what it has measured and falls back on its estimate.
  if (limited && watch.seconds() >= limit) {
    facts_.ran = fmt::format("FFTW_MEASURE cut short at {} s", limit);
    wisdom.clear();
  }
  if (const std::string kernels = library_.kernels(); !kernels.empty()) facts_.ran = kernels;

  const std::unique_ptr<char, void (*)(void*)> learnt(
      wisdom.empty() ? nullptr : library_.function<char*()>("export_wisdom_to_string")(),
      std::free);
  // Or the next case would get this one's planning for nothing.
  if (library_.has("forget_wisdom")) library_.function<void()>("forget_wisdom")();
  if (!plan_) {
    throw std::invalid_argument(fmt::format("{} has no plan for this case", trial.what.algorithm));
  }
  if (learnt) support::write_whole_file(wisdom, learnt.get());
}

}  // namespace prismfft::harness
