// From a shape and options to a tree of kernels.
#include <algorithm>
#include <new>
#include <stdexcept>
#include <string>

#include "fft/mixed_radix/mixed_radix.hpp"
#include "fft/plan/algorithm_table.hpp"
#include "fft/plan/estimate.hpp"
#include "fft/plan/inspect.hpp"
#include "fft/real/real_adapter.hpp"
#include "fft/shapes/shapes.hpp"

namespace prismfft::detail {
namespace {

/// The DFT's count, about 8 N^2, still fits 63 bits.
constexpr std::size_t kMostCountedPoints = std::size_t{1} << 30;

template <typename T>
KernelPtr<T> make_line_kernel(std::size_t size, Domain domain, const PlanOptions& options) {
  const AlgorithmEntry& entry = entry_for(options.algorithm, size);
  if (!options.radices.empty() && entry.algorithm != Algorithm::mixed_radix) {
    throw std::invalid_argument("only mixed-radix takes a radix schedule, and " +
                                std::to_string(size) + " points run " + std::string(entry.name));
  }
  const KernelFactory<T> complex = std::get<KernelFactory<T>>(entry.complex.make);
  if (domain == Domain::complex) return complex(size, options);
  if (const auto real = std::get<KernelFactory<T>>(entry.real.make)) return real(size, options);
  return make_real_adapter<T>(complex(adapted_size(entry, size), options), size,
                              adapted_size(entry, size), options.form);
}

OperationCount count_line(const AlgorithmEntry& entry, std::size_t size, Domain domain) {
  if (domain == Domain::complex) return entry.complex.count(size);
  if (entry.real.count != nullptr) return entry.real.count(size);
  OperationCount count = entry.complex.count(adapted_size(entry, size));
  if (adapted_size(entry, size) != size) count += count_untangling(size);
  return count;
}

}  // namespace

std::size_t bins_of(const Shape& shape, Domain domain) {
  const std::size_t points = checked_points(shape);
  const std::size_t last = shape.dimensions.back();
  return domain == Domain::real ? points / last * (last / 2 + 1) : points;
}

template <typename T>
KernelPtr<T> make_axis_kernel(std::size_t outer, std::size_t size, std::size_t inner,
                              const PlanOptions& options) {
  if (inner > 1 && entry_for(options.algorithm, size).algorithm == Algorithm::mixed_radix) {
    if (auto columns = make_lane_columns<T>(outer, size, inner, options.form)) return columns;
  }
  KernelPtr<T> line = make_line_kernel<T>(size, Domain::complex, options);
  if (inner == 1) return make_rows_kernel<T>(std::move(line), outer, {2 * size, 2 * size});
  return make_gathered_columns_kernel<T>(std::move(line), outer, size, inner);
}

template <typename T>
KernelPtr<T> make_kernel(const Shape& shape, Domain domain, const PlanOptions& options) {
  const std::size_t points = checked_points(shape);
  for (const std::size_t dimension : shape.dimensions) entry_for(options.algorithm, dimension);
  const bool real = domain == Domain::real;
  // The caller's data, and at least as much again for scratch or output.
  const double data_bytes = static_cast<double>(points) * (real ? 1 : 2) * sizeof(T);
  const std::string what = transform_text(points);
  require_memory(data_bytes + std::max(data_bytes, least_plan_bytes<T>(shape, domain, options)),
                 what);

  const std::size_t last = shape.dimensions.back();
  std::size_t outer = points / last;
  std::size_t inner = real ? last / 2 + 1 : last;
  KernelPtr<T> rows = real ? make_rows_kernel<T>(make_line_kernel<T>(last, domain, options), outer,
                                                 {last, 2 * inner})
                           : make_axis_kernel<T>(outer, last, 1, options);
  const std::size_t staging = real ? 2 * outer * inner : 0;

  PlanOptions column_options = options;
  column_options.radices.clear();  // a schedule belongs to the last axis
  KernelPtr<T> columns;
  for (std::size_t axis = shape.dimensions.size() - 1; axis-- > 0;) {
    const std::size_t size = shape.dimensions[axis];
    outer /= size;
    KernelPtr<T> next = make_axis_kernel<T>(outer, size, inner, column_options);
    columns =
        columns ? make_chained_kernel<T>(std::move(columns), std::move(next), 0) : std::move(next);
    inner *= size;
  }
  KernelPtr<T> kernel = columns
                            ? make_chained_kernel<T>(std::move(rows), std::move(columns), staging)
                            : std::move(rows);
  const std::size_t own_bytes = kernel->table_bytes() + kernel->scratch_bytes(options.threads);
  require_memory(data_bytes + static_cast<double>(own_bytes), what);
  return kernel;
}

OperationCount count_operations(Algorithm algorithm, std::size_t size, Domain domain) {
  const AlgorithmEntry& entry = entry_for(algorithm, size);
  if (size > kMostCountedPoints) {
    throw std::length_error("operations are counted for up to 2^30 points, not " +
                            std::to_string(size));
  }
  const std::size_t points = domain == Domain::real ? adapted_size(entry, size) : size;
  const double bytes_a_point = entry.algorithm == Algorithm::bluestein ? 170 : 64;
  const std::string what = "counting " + transform_text(size);
  require_memory(static_cast<double>(points) * bytes_a_point, what);
  try {
    return count_line(entry, size, domain);
  } catch (const std::bad_alloc&) {
    throw_out_of_memory(what);
  }
}

template KernelPtr<float> make_kernel(const Shape&, Domain, const PlanOptions&);
template KernelPtr<double> make_kernel(const Shape&, Domain, const PlanOptions&);
template KernelPtr<float> make_axis_kernel(std::size_t, std::size_t, std::size_t,
                                           const PlanOptions&);
template KernelPtr<double> make_axis_kernel(std::size_t, std::size_t, std::size_t,
                                            const PlanOptions&);

}  // namespace prismfft::detail
