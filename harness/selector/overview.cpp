#include "harness/selector/overview.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/selector/reasons.hpp"

namespace prismfft::harness::selection {
namespace {

std::string processors_text(const Arrangement& way) {
  const int threads = way.options.threads;
  if (way.ranks == 1) return threads == 1 ? "1 thread" : fmt::format("{} threads", threads);
  std::string text = fmt::format("{} ranks", way.ranks);
  if (threads > 1) text += fmt::format(" x {} threads", threads);
  text += fmt::format(", {}", name_of(way.mode));
  if (way.distribution != Distribution::even)
    text += fmt::format(", {}", name_of(way.distribution));
  return text;
}

support::Value aligned_duration(Figure seconds) {
  return seconds ? fmt::format("{:>7}", duration_text(*seconds)) : support::Value();
}

support::Value runner_up(const Contest& contest, const Alternative& winner) {
  const Alternative* next = nullptr;
  for (const Alternative& other : contest.alternatives) {
    const Algorithm algorithm = other.arrangement.options.algorithm;
    if (other.bar == Bar::none && other.basis == Basis::measured &&
        algorithm != winner.arrangement.options.algorithm &&
        (next == nullptr || other.pace < next->pace)) {
      next = &other;
    }
  }
  if (next == nullptr || !winner.costs.seconds) return {};
  const std::string_view name = name_of(next->arrangement.options.algorithm);
  const double ratio = next->pace / winner.pace;
  if (ratio < 1.05) return fmt::format("{}, about as fast", name);
  return fmt::format("{}, {:.{}f}x as long", name, ratio, ratio < 10 ? 1 : 0);
}

}  // namespace

support::Record Overview::row(const Contest& contest, const Evidence& evidence) {
  const Alternative& winner = contest.alternatives[contest.winner];
  const PlanOptions& options = winner.arrangement.options;
  std::string pick(name_of(options.algorithm));
  if (!options.radices.empty()) pick += " " + radices_text(options.radices);
  if (options.form == Form::scalar) pick += " scalar";
  if (winner.basis != Basis::measured) pick += fmt::format(" ({})", basis_name(winner.basis));

  const Figure seconds = winner.costs.seconds;
  const Figure fftw = evidence.fftw_seconds(contest.query, winner.arrangement.processors());
  support::Value speed;
  if (fftw && seconds && winner.basis == Basis::measured) {
    speed = fmt::format("{:6.2f}x", speeds_over_fftw_.emplace_back(*fftw / *seconds));
  }
  return {{"type", std::string(name_of(contest.query.type))},
          {"size", fmt::format("{:>7}{}", untyped_label_of(work_of(contest.query).problem),
                               contest.query.inverse ? " inverse" : "")},
          {"algorithm", pick},
          {"runs_on", processors_text(winner.arrangement)},
          {"time", aligned_duration(seconds)},
          {"fftw", aligned_duration(fftw)},
          {"vs_fftw", speed},
          {"runner_up", runner_up(contest, winner)}};
}

std::string Overview::summary() const {
  if (speeds_over_fftw_.empty()) return "";
  double log_sum = 0;
  for (const double speed : speeds_over_fftw_) log_sum += std::log(speed);
  const std::size_t count = speeds_over_fftw_.size();
  const auto [worst, best] = std::ranges::minmax(speeds_over_fftw_);
  return fmt::format(
      "The picks run at {:.2f} times FFTW's speed (geometric mean of {}; from {:.2f} to {:.2f}).",
      std::exp(log_sum / static_cast<double>(count)), count, worst, best);
}

}  // namespace prismfft::harness::selection
