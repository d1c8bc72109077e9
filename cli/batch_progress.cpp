#include "cli/batch_progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "support/escape.hpp"

namespace prismfft::cli {
namespace {

constexpr const char* kEraseProgressLine = "\r\x1b[K";
constexpr double kRedrawSeconds = 0.1;
constexpr double kShortestLogSeconds = 1;
constexpr double kLongestLogSeconds = 60;

}  // namespace

BatchProgressPrinter::BatchProgressPrinter(std::string name)
    : name_(std::move(name)),
      terminal_(isatty(STDERR_FILENO) != 0),
      next_print_(terminal_ ? kRedrawSeconds : kShortestLogSeconds) {}

double BatchProgressPrinter::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void BatchProgressPrinter::update(const batch::BatchProgress& progress) {
  const double now = seconds();
  const bool finished = progress.done == progress.files;
  if (!finished && now < next_print_) return;
  next_print_ = now + (terminal_ ? kRedrawSeconds
                                 : std::clamp(now / 4, kShortestLogSeconds, kLongestLogSeconds));

  std::string line =
      fmt::format("{}: {} of {} files in {:.1f} s", name_, progress.done, progress.files, now);
  if (progress.reused > 0) line += fmt::format(", {} reused", progress.reused);
  if (progress.failed > 0) line += fmt::format(", {} failed", progress.failed);
  if (progress.transferred > 0) line += fmt::format(", {} sent by rank 0", progress.transferred);
  if (!finished && progress.done > progress.reused) {
    line += fmt::format(", about {:.0f} s left",
                        now * static_cast<double>(progress.files - progress.done) /
                            static_cast<double>(progress.done - progress.reused));
  }
  line = (terminal_ ? kEraseProgressLine : "") + line + (finished || !terminal_ ? "\n" : "");
  std::fputs(line.c_str(), stderr);
}

void BatchProgressPrinter::warn(const std::string& warning) const {
  const std::string line = fmt::format("{}prismfft: {}\n", terminal_ ? kEraseProgressLine : "",
                                       support::escape_terminal(warning));
  std::fputs(line.c_str(), stderr);
}

}  // namespace prismfft::cli
