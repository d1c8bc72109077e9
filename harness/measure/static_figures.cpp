#include "harness/measure/static_figures.hpp"

#include <algorithm>

#include "fft/plan/inspect.hpp"
#include "harness/measure/forecast.hpp"
#include "harness/measure/signal.hpp"

namespace prismfft::harness {
namespace {

constexpr double kMostCountedWork = 1e8;  // 2^22 points of an FFT, or 10,000 of the direct DFT

}  // namespace

void StaticFigures::add_counts(Result& result, Algorithm algorithm) {
  const Case& what = result.what;
  if (is_four_step_dft(what)) return;
  for (const std::size_t size : what.shape.dimensions) {
    const Case line{.algorithm = what.algorithm, .shape = {{size}}};
    if (!accepts(algorithm, size) || work_of(line) > kMostCountedWork) return;
  }
  const Signal signal({.what = what});
  double multiplications = 0;
  double additions = 0;
  for (std::size_t axis = 0; axis < what.shape.dimensions.size(); ++axis) {
    const std::size_t size = what.shape.dimensions[axis];
    const bool last = axis + 1 == what.shape.dimensions.size();
    const bool real = last && is_real(what.type);
    const auto [count, is_new] = counts_.try_emplace({algorithm, size, real});
    if (is_new) {
      count->second = detail::count_operations(
          algorithm, size, real ? detail::Domain::real : detail::Domain::complex);
    }
    const std::size_t lines = (last ? signal.points() : signal.bins()).count() / size;
    multiplications += static_cast<double>(lines * count->second.multiplications);
    additions += static_cast<double>(lines * count->second.additions);
  }
  result.multiplications = multiplications;
  result.additions = additions;
}

void StaticFigures::add_to(Result& result) {
  const auto algorithm = own_algorithm(result.what);
  if (!algorithm || result.status != Status::ok) return;
  if (result.what.radices.empty()) add_counts(result, *algorithm);
  const auto size = std::ranges::find(sizes_, result.what.algorithm, &AlgorithmSize::algorithm);
  if (size == sizes_.end()) return;
  const auto known = [](std::size_t value) { return value > 0 ? Figure(value) : Figure(); };
  result.code_lines = known(size->code_lines);
  result.code_bytes = known(size->code_bytes);
  result.object_bytes = known(size->object_bytes);
}

}  // namespace prismfft::harness
