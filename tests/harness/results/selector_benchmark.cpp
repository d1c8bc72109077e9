// Times loading 100,000 cases and choosing from them. The cases are made up: only their number and
// variety matter here.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "harness/selector/knowledge.hpp"
#include "harness/selector/reasons.hpp"
#include "harness/store/reader.hpp"
#include "harness/store/statistics.hpp"
#include "harness/store/writer.hpp"
#include "harness/timing/stopwatch.hpp"
#include "prismfft/selector.hpp"

namespace prismfft::harness {
namespace {

constexpr std::size_t kCases = 100'000;

std::vector<Case> every_arrangement() {
  std::vector<Case> cases{{}, {.mode = Mode::openmp, .threads = 2}};
  for (const Mode mode : {Mode::shared, Mode::scatter, Mode::distributed}) {
    for (const Distribution distribution : all_of<Distribution>()) {
      cases.push_back({.mode = mode, .ranks = 2, .distribution = distribution});
    }
  }
  return cases;
}

Result filled_result(const Case& what, std::size_t serial) {
  Result result{what};
  for (const auto& column : result_figures()) result.*column.member = 1000;
  const auto points = static_cast<double>(points_of(what.problem));
  const double seconds = points * std::log2(points) * (1 + static_cast<double>(serial % 7)) * 1e-9;
  for (int sample = 0; sample < 20; ++sample) {
    result.samples.push_back(seconds * (1 + sample / 99.0));
  }
  summarise_samples(result);
  result.ranks.assign(static_cast<std::size_t>(what.ranks), {.share = 0.5, .seconds = seconds});
  return result;
}

/// Every algorithm in every arrangement, at even powers of two and then at other sizes.
void write_cases(const std::filesystem::path& folder) {
  std::vector<Result> results;
  for (std::size_t step = 1; results.size() < kCases; ++step) {
    const std::size_t size = step <= 12 ? std::size_t{1} << (2 * step) : 60 * step;
    for (const Algorithm algorithm : all_of<Algorithm>()) {
      if (!accepts(algorithm, size)) continue;
      for (const DataType type : all_of<DataType>()) {
        for (Case what : every_arrangement()) {
          what.algorithm = name_of(algorithm);
          what.problem.shape = {size};
          what.problem.type = type;
          results.push_back(filled_result(what, results.size()));
        }
      }
    }
  }
  results.resize(kCases);
  ResultWriter writer(folder, {.sweep_name = "made-up", .platform = this_platform()});
  writer.add(results);
}

template <typename Work>
double median_seconds(int count, int calls, Work work) {
  std::vector<double> samples;
  for (int sample = 0; sample < count; ++sample) {
    const Stopwatch watch;
    for (int call = 0; call < calls; ++call) work();
    samples.push_back(watch.seconds() / calls);
  }
  return median_interval(samples).median;
}

void run_benchmark(const std::filesystem::path& folder) {
  write_cases(folder);
  fmt::print("read {} cases: {:.3f} s\n", kCases, median_seconds(3, 1, [&] {
               load_runs({&folder, 1});
             }));
  fmt::print("Selector::load: {:.3f} s\n", median_seconds(3, 1, [&] { Selector::load(folder); }));
  const Selector selector = Selector::load(folder);
  const selection::Knowledge knowledge({folder});
  for (const int processors : {1, 2}) {
    for (const std::size_t size : {65'536, 131'072, 100'003}) {
      const Query query{.size = size, .threads = processors, .ranks = processors};
      Query limited = query;
      limited.max_memory = std::size_t{1} << 30;
      Query frugal = query;
      frugal.goal = Goal::memory;
      const auto microseconds = [&](const Query& asked) {
        return 1e6 * median_seconds(301, 10, [&] { selector.choose(asked); });
      };
      const auto contest =
          hold_contest(*knowledge.evidence, query, 1, selection::Detail::everything);
      fmt::print(
          "choose {} points ({}) among {}: {:.1f} us, {:.1f} with a limit, {:.1f} for memory\n",
          size, selection::basis_name(selector.choose(query).basis),
          std::ranges::count(contest.alternatives, selection::Bar::none,
                             &selection::Alternative::bar),
          microseconds(query), microseconds(limited), microseconds(frugal));
    }
  }
}

}  // namespace
}  // namespace prismfft::harness

int main(int argc, char** argv) {
  if (argc != 2 || std::filesystem::exists(argv[1])) {
    fmt::print(stderr, "usage: selector_benchmark NEW_FOLDER, which will hold 100 MB of cases\n");
    return 2;
  }
  prismfft::harness::run_benchmark(argv[1]);
}
