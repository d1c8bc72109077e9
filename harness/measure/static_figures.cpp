#include "harness/measure/static_figures.hpp"

#include <algorithm>

#include "fft/plan/algorithm_table.hpp"
#include "fft/plan/inspect.hpp"
#include "harness/measure/forecast.hpp"
#include "harness/measure/signal.hpp"

namespace prismfft::harness {
namespace {

constexpr double kMostCountedWork = 1e8;  // 2^22 points of an FFT, or 10,000 of the direct DFT

}  // namespace

void StaticFigures::add_counts(Result& result, Algorithm algorithm) {
  const Case& what = result.what;
  if (is_four_step_dft(what) || what.problem.kind != Kind::fourier) return;
  const auto runs_at = [algorithm](std::size_t size) {
    return detail::entry_for(algorithm, size).algorithm;
  };
  for (const std::size_t size : lengths_of(what.problem)) {
    const Case line{.algorithm = what.algorithm, .problem = {{size}}};
    if (!accepts(algorithm, size) || work_of(line) > kMostCountedWork) return;
  }
  const Signal signal({.what = what});
  double multiplications = 0;
  double additions = 0;
  for (const int axis : signal.axes()) {
    const std::size_t size = what.problem.shape[axis];
    const bool real = signal.halved_axis() == static_cast<std::size_t>(axis);
    const auto [count, is_new] = counts_.try_emplace({algorithm, size, real});
    if (is_new) {
      count->second = detail::count_operations(
          runs_at(size), size, real ? detail::Domain::real : detail::Domain::complex);
    }
    const std::size_t lines = (real ? signal.points() : signal.bins()).count() / size;
    multiplications += static_cast<double>(lines * count->second.multiplications);
    additions += static_cast<double>(lines * count->second.additions);
  }
  result.multiplications = multiplications;
  result.additions = additions;
}

void StaticFigures::add_to(Result& result) {
  const auto algorithm = own_algorithm(result.what);
  if (!algorithm || result.status != Status::ok) return;
  if (result.what.recipe.empty()) add_counts(result, *algorithm);
  const auto size = std::ranges::find(sizes_, result.what.algorithm, &AlgorithmSize::algorithm);
  if (size == sizes_.end()) return;
  const auto known = [](std::size_t value) { return value > 0 ? Figure(value) : Figure(); };
  result.code_lines = known(size->code_lines);
  result.code_bytes = known(size->code_bytes);
  result.object_bytes = known(size->object_bytes);
}

}  // namespace prismfft::harness
