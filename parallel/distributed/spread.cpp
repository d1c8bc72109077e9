#include "parallel/distributed/spread.hpp"

#include "fft/plan/algorithm_table.hpp"
#include "parallel/distributed/four_step.hpp"
#include "parallel/runtime/agreement.hpp"

namespace prismfft::parallel {
namespace {

// About what a rank holds, as a multiple of its complex data: both arrays and the working memory.
double memory_multiple(const Problem& problem, int ranks) {
  const bool convolves =
      problem.is_one_line() && !matrix_for(problem.points(), problem.options.algorithm, ranks);
  return convolves ? 10 : 3;
}

template <typename T>
ExecutorPtr<T> make_spread_executor(Crew& crew, Problem problem, const Layout& units) {
  const std::size_t own = units.of(crew.rank()).size();
  const Algorithm algorithm = problem.options.algorithm;
  const bool one_holder = std::ranges::any_of(
      units.ranges(), [&](const Range& range) { return range.size() == units.total(); });
  if (problem.is_one_line() && !(one_holder && accepts(algorithm, units.total()))) {
    return problem.domain == Domain::real
               ? make_real_line<T>(crew, units, problem.options)
               : make_complex_line<T>(crew, units.total(), units, units, problem.options);
  }
  for (const std::size_t size : problem.shape.dimensions) detail::entry_for(algorithm, size);
  if (problem.shape.batch == 1 && !one_holder) return make_slabs<T>(crew, problem, units);
  problem.shape.batch = std::min(problem.shape.batch, own);
  return make_local_executor<T>(crew, problem);
}

}  // namespace

std::size_t spread_units(const Shape& shape) {
  return shape.batch > 1 ? shape.batch : shape.dimensions.front();
}

template <typename T>
Spread<T> make_spread(Crew& crew, const Problem& problem, const Layout& units) {
  Spread<T> spread;
  spread.signal = units.times(problem.points() / units.total());
  spread.spectrum = problem.is_one_line() && problem.domain == Domain::real
                        ? real_bins_layout(units)
                        : units.times(problem.bins() / units.total());
  const std::size_t own_bytes = spread.spectrum.of(crew.rank()).size() * sizeof(std::complex<T>);
  crew.require_memory(static_cast<double>(own_bytes) * memory_multiple(problem, crew.ranks()),
                      "a share of " + detail::transform_text(problem.points()));
  agree(crew.comm(), [&] { spread.executor = make_spread_executor<T>(crew, problem, units); });
  spread.executor->prepare();
  return spread;
}

template Spread<float> make_spread(Crew&, const Problem&, const Layout&);
template Spread<double> make_spread(Crew&, const Problem&, const Layout&);

}  // namespace prismfft::parallel
