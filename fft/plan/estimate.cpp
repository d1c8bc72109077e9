#include "fft/plan/estimate.hpp"

#include "fft/mixed_radix/schedule.hpp"
#include "fft/plan/algorithm_table.hpp"
#include "fft/real/real_adapter.hpp"

namespace prismfft::detail {
namespace {

/// Tables and scratch, as a multiple of the data.
template <typename T>
double least_multiple(Algorithm algorithm, std::size_t points, const PlanOptions& options) {
  if (algorithm == Algorithm::bluestein) return 7;
  if (algorithm != Algorithm::mixed_radix) return 1.5;
  // Only a direct turn has twiddles as large as the data.
  return schedule_for<T>(points, options).turns_directly() ? 2 : 1;
}

}  // namespace

template <typename T>
double least_plan_bytes(const Shape& shape, Domain domain, const PlanOptions& options) {
  constexpr std::size_t kShortestEstimated = 1 << 16;
  const std::size_t size = shape.dimensions.back();
  if (size < kShortestEstimated) return 0;
  const AlgorithmEntry& entry = entry_for(options.algorithm, size);
  std::size_t points = size;
  if (domain == Domain::real) {
    points = entry.real.count != nullptr ? size / 2 : adapted_size(entry, size);
  }
  return least_multiple<T>(entry.algorithm, points, options) * static_cast<double>(points) * 2 *
         sizeof(T);
}

template double least_plan_bytes<float>(const Shape&, Domain, const PlanOptions&);
template double least_plan_bytes<double>(const Shape&, Domain, const PlanOptions&);

}  // namespace prismfft::detail
