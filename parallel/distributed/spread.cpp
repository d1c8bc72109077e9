#include "parallel/distributed/spread.hpp"

#include "fft/plan/algorithm_table.hpp"
#include "parallel/distributed/four_step.hpp"
#include "parallel/runtime/agreement.hpp"

namespace prismfft::parallel {
namespace {

// About what a rank holds, as a multiple of its complex data: both arrays and the working memory.
double memory_multiple(const PlanRequest& request, int ranks) {
  const bool convolves =
      request.is_one_line() && !matrix_for(request.points(), request.options.algorithm, ranks);
  return convolves ? 10 : 3;
}

template <typename T>
ExecutorPtr<T> make_spread_executor(Crew& crew, PlanRequest request, const Layout& units) {
  const std::size_t own = units.of(crew.rank()).size();
  const Algorithm algorithm = request.options.algorithm;
  const bool one_holder = std::ranges::any_of(
      units.ranges(), [&](const Range& range) { return range.size() == units.total(); });
  if (request.is_one_line() && !(one_holder && accepts(algorithm, units.total()))) {
    return request.domain == Domain::real
               ? make_real_line<T>(crew, units, request.options)
               : make_complex_line<T>(crew, units.total(), units, units, request.options);
  }
  for (const std::size_t size : request.shape.dimensions) detail::entry_for(algorithm, size);
  if (request.shape.batch == 1 && !one_holder) return make_slabs<T>(crew, request, units);
  request.shape.batch = std::min(request.shape.batch, own);
  return make_local_executor<T>(crew, request);
}

}  // namespace

std::size_t spread_units(const Shape& shape) {
  return shape.batch > 1 ? shape.batch : shape.dimensions.front();
}

template <typename T>
Spread<T> make_spread(Crew& crew, const PlanRequest& request, const Layout& units) {
  Spread<T> spread;
  spread.signal = units.times(request.points() / units.total());
  spread.spectrum = request.is_one_line() && request.domain == Domain::real
                        ? real_bins_layout(units)
                        : units.times(request.bins() / units.total());
  const std::size_t own_bytes = spread.spectrum.of(crew.rank()).size() * sizeof(std::complex<T>);
  crew.require_memory(static_cast<double>(own_bytes) * memory_multiple(request, crew.ranks()),
                      "a share of " + detail::transform_text(request.points()));
  agree(crew.comm(), [&] { spread.executor = make_spread_executor<T>(crew, request, units); });
  spread.executor->prepare();
  return spread;
}

template Spread<float> make_spread(Crew&, const PlanRequest&, const Layout&);
template Spread<double> make_spread(Crew&, const PlanRequest&, const Layout&);

}  // namespace prismfft::parallel
