#include "cli/sweep_console.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "cli/stored_results.hpp"
#include "support/unfinished_files.hpp"

namespace prismfft::cli {
namespace {

void explain_stopped_sweep(int signal) {
  constexpr std::string_view kMessage =
      "\nprismfft: stopped; finished cases are saved, and --resume measures the rest\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  support::end_by_signal(signal);
}

/// A signal that the caller chose to ignore stays ignored.
auto explain_sweep_on(int signal) {
  const auto before = std::signal(signal, explain_stopped_sweep);
  if (before == SIG_IGN) std::signal(signal, SIG_IGN);
  return before;
}

std::string sweep_duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", std::max(1.0, std::ceil(seconds)));
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

SweepConsole::SweepConsole(bool speaks) : terminal_(isatty(STDERR_FILENO) != 0) {
  if (!speaks) return;
  on_terminate_ = explain_sweep_on(SIGTERM);
  on_interrupt_ = explain_sweep_on(SIGINT);
}

SweepConsole::~SweepConsole() {
  clear_line();
  if (on_terminate_ != SIG_ERR) std::signal(SIGTERM, on_terminate_);
  if (on_interrupt_ != SIG_ERR) std::signal(SIGINT, on_interrupt_);
}

void SweepConsole::clear_line() {
  if (line_drawn_) std::fputs("\r\033[K", stderr);
  line_drawn_ = false;
}

void SweepConsole::warn(const std::string& warning) {
  clear_line();
  print_warning(warning);
}

void SweepConsole::show(const harness::BenchProgress& progress) {
  const double elapsed = progress.elapsed_seconds;
  if (elapsed < next_show_seconds_) return;
  next_show_seconds_ = elapsed + (terminal_ ? 0.25 : std::clamp(elapsed / 10, 3.0, 300.0));
  clear_line();
  const std::string line = fmt::format(
      "{} of {} cases done, about {} left; measuring {}{}", progress.done, progress.cases,
      sweep_duration(progress.seconds_left), progress.now, terminal_ ? "" : "\n");
  std::fputs(line.c_str(), stderr);  // a log that cannot be written must not end the sweep
  line_drawn_ = terminal_;
}

void SweepConsole::sum_up(const harness::BenchOutcome& outcome) const {
  using harness::Status;
  std::string counts;
  for (const Status status :
       {Status::ok, Status::wrong, Status::failed, Status::skipped, Status::too_slow}) {
    const auto count = std::ranges::count(outcome.run.results, status, &harness::Result::status);
    if (count == 0) continue;
    counts += fmt::format("{}{} {}", counts.empty() ? "" : ", ", count, status_name(status));
  }
  if (outcome.resumed > 0) counts += fmt::format(" ({} from the earlier run)", outcome.resumed);
  fmt::print(stderr, "{}; {}\n", counts,
             outcome.run.file.empty() ? "nothing was left to measure"
                                      : "saved in " + outcome.run.file.string());
}

void SweepConsole::sum_up_dry_run(const harness::BenchOutcome& outcome) const {
  fmt::print(stderr, "{} of {} cases to measure, in about {} if each uses its whole budget\n",
             outcome.planned, outcome.agenda.size(), sweep_duration(outcome.forecast_seconds));
}

}  // namespace prismfft::cli
