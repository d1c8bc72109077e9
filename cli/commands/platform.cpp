#include <fmt/core.h>

#include <cstdio>

#include "cli/arguments.hpp"
#include "cli/command.hpp"
#include "cli/output.hpp"
#include "fft/plan/limits.hpp"
#include "parallel/runtime/launch.hpp"
#include "parallel/runtime/platform_records.hpp"

namespace prismfft::cli {
namespace {

int run_platform(const Arguments& arguments, const parallel::Launch& launch) {
  const int threads = static_cast<int>(arguments.integer("threads", 1, detail::kMaxThreads));
  const parallel::Survey survey = parallel::survey(launch.comm());
  const auto records = parallel::platform_records(launch.comm(), survey, threads);
  if (launch.rank() != 0) return 0;
  const std::string warning = survey.binding_warning(threads);
  if (!warning.empty()) fmt::print(stderr, "prismfft: warning: {}\n", warning);
  print_records(arguments, records);
  return 0;
}

}  // namespace

Command platform_command() {
  return {.name = "platform",
          .summary = "Show each rank's CPU, caches, instruction set, node and binding",
          .operands = "",
          .options = with_output_options(
              {{"threads", "K", "check that every rank has the cores for K threads", "1"}}),
          .example = "mpirun -n 2 prismfft platform --threads 2",
          .run = run_platform,
          .uses_all_ranks = true};
}

}  // namespace prismfft::cli
